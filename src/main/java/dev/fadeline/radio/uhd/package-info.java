/**
 * Internal: USRPs, through UHD's C API.
 */
package dev.fadeline.radio.uhd;
