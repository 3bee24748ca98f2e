/**
 * Internal: Doppler processes.
 */
package dev.fadeline.fading;
