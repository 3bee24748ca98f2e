/**
 * Internal: charts and pages.
 */
package dev.fadeline.plot;
