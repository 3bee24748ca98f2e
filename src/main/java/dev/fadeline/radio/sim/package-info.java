/**
 * Internal: the simulated radio.
 */
package dev.fadeline.radio.sim;
