/**
 * Internal: numerology, the test signal and the reference receiver.
 */
package dev.fadeline.lte;
