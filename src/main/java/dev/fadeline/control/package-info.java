/**
 * Internal: HTTP, SCPI and the dashboard over a running emulator.
 */
package dev.fadeline.control;
