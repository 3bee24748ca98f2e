/**
 * Internal: arguments in, text out.
 */
package dev.fadeline.cli;
