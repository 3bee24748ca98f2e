package dev.fadeline.iq;

import dev.fadeline.dsp.Kernels;
import dev.fadeline.dsp.SampleBlock;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Objects;

/** Converts between stored samples, antennas interleaved, and blocks. It owns an off-heap buffer, and never allocates. */
public final class SampleCodec {
    /** Complex values converted at a time: few enough to stay in the first cache. A multiple of 3 and of 64. */
    private static final int PIECE = 1536;

    private final Kernels kernels = Kernels.best();
    private final SampleFormat.Type type;
    private final int channels;
    private final ByteBuffer bytes;
    private final FloatBuffer floatView;
    private final IntBuffer wordView;
    private final boolean words16;
    private final float[] pairs = new float[2 * PIECE];
    private final int[] words = new int[PIECE];
    private final float[] allI = new float[PIECE];
    private final float[] allQ = new float[PIECE];
    private final float[] even = new float[PIECE / 2];
    private final float[] odd = new float[PIECE / 2];

    /** For up to {@code capacity} samples of each of {@code channels} antennas. */
    public SampleCodec(SampleFormat format, int channels, int capacity) {
        type = format.type();
        this.channels = channels;
        bytes = ByteBuffer.allocateDirect(capacity * channels * format.bytes())
                .order(format.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        floatView = bytes.asFloatBuffer();
        wordView = bytes.asIntBuffer();
        words16 = format.equals(SampleFormat.CI16);
    }

    /** The stored form. Conversions start at its first byte, whatever its position. */
    public ByteBuffer bytes() {
        return bytes;
    }

    /** Converts {@code count} samples into the block's channels from {@code channel} on. */
    public void decode(SampleBlock block, int channel, int to, int count) {
        Objects.checkFromIndexSize(to, count, block.capacity());
        for (int done = 0; done < count; done += PIECE / channels) {
            int n = Math.min(PIECE / channels, count - done);
            if (channels == 1) {
                read(done, n, block.i(channel), block.q(channel), to + done);
            } else {
                read(done * channels, n * channels, allI, allQ, 0);
                deal(allI, block, false, channel, to + done, n);
                deal(allQ, block, true, channel, to + done, n);
            }
        }
    }

    /** The reverse of {@link #decode}. Integers round and saturate; returns how many samples saturated. */
    public int encode(SampleBlock block, int channel, int from, int count) {
        Objects.checkFromIndexSize(from, count, block.capacity());
        bytes.clear();
        int saturated = 0;
        for (int done = 0; done < count; done += PIECE / channels) {
            int n = Math.min(PIECE / channels, count - done);
            if (channels == 1) {
                saturated += write(block.i(channel), block.q(channel), from + done, done, n);
            } else {
                gather(allI, block, false, channel, from + done, n);
                gather(allQ, block, true, channel, from + done, n);
                saturated += write(allI, allQ, 0, done * channels, n * channels);
            }
        }
        bytes.limit(count * channels * 2 * type.bytes);
        return saturated;
    }

    private static float[] part(SampleBlock block, boolean quadrature, int channel) {
        return quadrature ? block.q(channel) : block.i(channel);
    }

    private void deal(float[] all, SampleBlock block, boolean q, int first, int to, int count) {
        if (channels == 2) {
            kernels.unzip(all, part(block, q, first), part(block, q, first + 1), to, count);
        } else if (channels == 4) {
            kernels.unzip(all, even, odd, 0, 2 * count);
            kernels.unzip(even, part(block, q, first), part(block, q, first + 2), to, count);
            kernels.unzip(odd, part(block, q, first + 1), part(block, q, first + 3), to, count);
        } else {
            for (int c = 0; c < channels; c++) {
                float[] values = part(block, q, first + c);
                for (int k = 0; k < count; k++) {
                    values[to + k] = all[k * channels + c];
                }
            }
        }
    }

    private void gather(float[] all, SampleBlock block, boolean q, int first, int from, int count) {
        if (channels == 2) {
            kernels.zip(part(block, q, first), part(block, q, first + 1), from, all, count);
        } else if (channels == 4) {
            kernels.zip(part(block, q, first), part(block, q, first + 2), from, even, count);
            kernels.zip(part(block, q, first + 1), part(block, q, first + 3), from, odd, count);
            kernels.zip(even, odd, 0, all, 2 * count);
        } else {
            for (int c = 0; c < channels; c++) {
                float[] values = part(block, q, first + c);
                for (int k = 0; k < count; k++) {
                    all[k * channels + c] = values[from + k];
                }
            }
        }
    }

    private void read(int first, int count, float[] i, float[] q, int to) {
        if (words16) {
            wordView.get(first, words, 0, count);
            kernels.unpack16(words, i, q, to, count);
        } else if (type == SampleFormat.Type.F32) {
            floatView.get(2 * first, pairs, 0, 2 * count);
            kernels.unzip(pairs, i, q, to, count);
        } else {
            for (int k = 0; k < count; k++) {
                i[to + k] = value(2 * (first + k) * type.bytes);
                q[to + k] = value((2 * (first + k) + 1) * type.bytes);
            }
        }
    }

    private float value(int at) {
        return switch (type) {
            case F64 -> (float) bytes.getDouble(at);
            case F32 -> bytes.getFloat(at);
            case I32 -> bytes.getInt(at) * 0x1p-31f;
            case U32 -> (bytes.getInt(at) ^ Integer.MIN_VALUE) * 0x1p-31f;
            case I24 -> ((bytes.get(at + 2) << 16) | (bytes.getShort(at) & 0xffff)) * 0x1p-23f;
            case I16 -> bytes.getShort(at) * 0x1p-15f;
            case U16 -> ((bytes.getShort(at) & 0xffff) - 0x8000) * 0x1p-15f;
            case I8 -> bytes.get(at) * 0x1p-7f;
            case U8 -> ((bytes.get(at) & 0xff) - 0x80) * 0x1p-7f;
        };
    }

    private int write(float[] i, float[] q, int from, int first, int count) {
        int saturated = 0;
        if (words16) {
            saturated = kernels.pack16(i, q, from, words, count);
            wordView.put(first, words, 0, count);
        } else if (type == SampleFormat.Type.F32) {
            kernels.zip(i, q, from, pairs, count);
            floatView.put(2 * first, pairs, 0, 2 * count);
        } else {
            for (int k = 0; k < count; k++) {
                int at = 2 * (first + k) * type.bytes;
                saturated += put(at, i[from + k]) | put(at + type.bytes, q[from + k]);
            }
        }
        return saturated;
    }

    /** Returns 1 if the value saturated. */
    private int put(int at, float value) {
        if (type == SampleFormat.Type.F64) {
            bytes.putDouble(at, value);
            return 0;
        }
        long half = 1L << (8 * type.bytes - 1);
        long rounded = (long) Math.rint((double) value * (double) half);
        long held = Math.max(-half, Math.min(half - 1, rounded));
        boolean unsigned =
                type == SampleFormat.Type.U8 || type == SampleFormat.Type.U16 || type == SampleFormat.Type.U32;
        long stored = unsigned ? held + half : held;
        switch (type.bytes) {
            case 1 -> bytes.put(at, (byte) stored);
            case 2 -> bytes.putShort(at, (short) stored);
            case 3 -> bytes.putShort(at, (short) stored).put(at + 2, (byte) (stored >> 16));
            default -> bytes.putInt(at, (int) stored);
        }
        return held == rounded ? 0 : 1;
    }
}
