package dev.fadeline.radio.uhd;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Off-heap words for the streaming calls' outputs. */
final class Outputs {
    static final int FIRST = 0;
    static final int SECOND = 8;

    final ByteBuffer words = ByteBuffer.allocateDirect(16).order(ByteOrder.nativeOrder());
    final long first = addressOf(words) + FIRST;
    final long second = addressOf(words) + SECOND;

    static long addressOf(ByteBuffer direct) {
        return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
    }
}
