package dev.fadeline.plot;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import javax.imageio.ImageIO;

/** Colours that stay distinct in grey and with colour blindness, and PNG encoding. */
public final class Palette {
    private static final List<Integer> LINES =
            List.of(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x555555, 0x8c564b);
    private static final List<Integer> SCALE = List.of(0x1b1049, 0x3c4a8c, 0x26828e, 0x4ac16d, 0xfbe723);

    private Palette() {}

    public static int line(int index) {
        return LINES.get(index % LINES.size());
    }

    /** From dark at 0 to bright at 1. */
    public static int scale(double share) {
        double place = (share > 0 ? Math.min(1, share) : 0) * (SCALE.size() - 1);
        int below = Math.min((int) place, SCALE.size() - 2);
        return blend(SCALE.get(below), SCALE.get(below + 1), place - below);
    }

    /** The colour {@code share} of the way from {@code from} to {@code to}. */
    public static int blend(int from, int to, double share) {
        int rgb = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            rgb |= (int) Math.round((from >> shift & 255) * (1 - share) + (to >> shift & 255) * share) << shift;
        }
        return rgb;
    }

    public static byte[] png(BufferedImage image) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            ImageIO.write(image, "png", bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
