/**
 * Internal: sample blocks and kernels. Only {@link dev.fadeline.dsp.SampleBlock} is supported API.
 */
package dev.fadeline.dsp;
