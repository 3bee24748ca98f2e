/**
 * Internal: antennas, path loss and rays, ending in a channel's paths.
 */
package dev.fadeline.site;
