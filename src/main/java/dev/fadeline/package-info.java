/**
 * The supported Java API: {@link dev.fadeline.Channel} and {@link dev.fadeline.Loop}. With them go {@link
 * dev.fadeline.dsp.SampleBlock}, the package {@link dev.fadeline.radio} and the two exceptions. Everything else is
 * internal.
 */
package dev.fadeline;
