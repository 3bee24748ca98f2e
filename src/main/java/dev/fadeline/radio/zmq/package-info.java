/**
 * Internal: software radios on ZeroMQ.
 */
package dev.fadeline.radio.zmq;
