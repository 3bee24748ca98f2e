/**
 * Internal: paths, correlation, the tapped delay line and noise.
 */
package dev.fadeline.channel;
