/**
 * The radio interface. It is part of the supported API; its back ends, in the packages below, are internal.
 */
package dev.fadeline.radio;
