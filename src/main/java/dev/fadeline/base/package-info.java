/**
 * Internal: errors, text, and safe reading and writing of files. Only the two exceptions are supported API.
 */
package dev.fadeline.base;
