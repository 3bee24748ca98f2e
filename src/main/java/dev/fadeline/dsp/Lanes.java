package dev.fadeline.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector width. The vector kernels call the Vector API directly and share no helper methods: in a long loop the
 * compiler stops inlining ordinary methods, a vector that crosses a call becomes a heap object, and the loop then runs
 * thirty times slower.
 */
final class Lanes {
    static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > 16 ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    static final int LANES = FLOATS.length();

    private Lanes() {}
}
