/**
 * Internal: the receive, fade and transmit loop, its changes and its counters.
 */
package dev.fadeline.emulator;
