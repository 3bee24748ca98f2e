package dev.fadeline.iq;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadeline.dsp.SampleBlock;
import dev.fadeline.testing.Fixtures;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampleCodecTest {
    @Property(tries = 150, seed = "7")
    void everyFormatInterleavesBySampleAndReadsBack(
            @ForAll SampleFormat.Type type,
            @ForAll boolean big,
            @ForAll @IntRange(min = 1, max = 4) int channels,
            @ForAll @IntRange(min = 1, max = 2000) int count) {
        SampleFormat format =
                SampleFormat.named(new SampleFormat(type, big).toString()).orElseThrow();
        SampleBlock block = Fixtures.noise(channels, count, count);
        SampleCodec codec = new SampleCodec(format, channels, count);
        assertThat(codec.encode(block, 0, 0, count)).isZero();
        float step = type.name().startsWith("F") ? 0 : (float) Math.pow(2, -4 * format.bytes());
        SampleCodec flat = new SampleCodec(format, 1, channels * count);
        flat.bytes().put(codec.bytes());
        SampleBlock inOrder = new SampleBlock(1, channels * count);
        flat.decode(inOrder, 0, 0, channels * count);
        float[] found = Fixtures.interleave(inOrder);
        float[] expected = Fixtures.interleave(block);
        assertThat(IntStream.range(0, found.length)
                        .mapToDouble(k -> Math.abs(found[k] - expected[k]))
                        .max()
                        .orElseThrow())
                .isLessThanOrEqualTo(step);
        SampleBlock back = new SampleBlock(channels, count);
        codec.bytes().clear();
        codec.decode(back, 0, 0, count);
        assertThat(Fixtures.interleave(back)).isEqualTo(Fixtures.interleave(inOrder));
    }

    @ParameterizedTest
    @CsvSource({
        "cu8, ff40",
        "cs8, 7fc0",
        "sc16, ff7f00c0",
        "ci16_be, 7fffc000",
        "cu16_le, ffff0040",
        "cu32_be, ffffffff40000000",
        "ci32_le, ffffff7f000000c0",
        "cf32_be, 3f800000bf000000"
    })
    void oneAndMinusAHalfAreStoredAsSigmfSays(String name, String hex) {
        SampleBlock block = new SampleBlock(1, 1);
        block.i(0)[0] = 1;
        block.q(0)[0] = -0.5f;
        SampleCodec codec = new SampleCodec(SampleFormat.named(name).orElseThrow(), 1, 1);
        assertThat(codec.encode(block, 0, 0, 1)).isEqualTo(name.startsWith("cf") ? 0 : 1);
        assertThat(codec.bytes()).isEqualTo(ByteBuffer.wrap(HexFormat.of().parseHex(hex)));
    }
}
