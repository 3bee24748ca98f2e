/**
 * Internal: settings, and the files that hold them, into checked plans.
 */
package dev.fadeline.config;
