package dev.fadeline.dsp;

import static dev.fadeline.dsp.Lanes.FLOATS;
import static dev.fadeline.dsp.Lanes.LANES;
import static dev.fadeline.dsp.Lanes.SMALL;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import jdk.incubator.vector.FloatVector;

/** The short vector loops that make the delay line ready for a tile. */
final class VectorDelayLine {
    private VectorDelayLine() {}

    static void slide(float[] i, float[] q, int start, int branches, int branch, int by, int count) {
        for (int k = 0; k < count; k += LANES) {
            for (int b = 0; b < branches; b++) {
                int at = (start + b * branch + k) & SMALL;
                fromArray(FLOATS, i, at + by).intoArray(i, at);
                fromArray(FLOATS, q, at + by).intoArray(q, at);
            }
        }
    }

    /** What a vector of gains writes past its end, the slopes write over. */
    static void loadGains(Tile tile, float[] gains, int knot, int gainSlope) {
        float[] table = tile.pathTable;
        int[] links = tile.links;
        for (int k = 0; k < 2 * tile.outputs; k += LANES) {
            for (int row = 0; row < links.length; row++) {
                int at = row * Tile.STRIDE;
                FloatVector scale = broadcast(FLOATS, table[at + Tile.WEIGHTS]);
                fromArray(FLOATS, gains, knot + links[row] + k).mul(scale).intoArray(table, at + Tile.GAINS + k);
                fromArray(FLOATS, gains, gainSlope + links[row] + k).mul(scale).intoArray(table, at + Tile.SLOPES + k);
            }
        }
    }
}
