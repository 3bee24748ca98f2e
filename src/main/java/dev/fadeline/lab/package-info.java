/**
 * Internal: measurements of the product and with it, and their reports.
 */
package dev.fadeline.lab;
