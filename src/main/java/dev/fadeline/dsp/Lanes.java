package dev.fadeline.dsp;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector width. A vector that crosses a call which is not inlined becomes a heap object, and its loop then runs ten
 * to thirty times slower. So the vector kernels share no helper methods, and are kept short: a long one
 * meets JDK 17's limit of 18,000 nodes, in some runs and not in others. The longest here has 80 calls of the Vector API,
 * all of the lightest kinds, and compiles with 40 more.
 *
 * <p>Within a loop, a vector that is carried from one turn to the next is an argument, as in {@code x.add(sum)}, and never
 * the receiver. The compiler could learn its class only from a profile, and in some runs that is not ready.
 */
final class Lanes {
    static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > 16 ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    static final int LANES = FLOATS.length();

    /** A mask that changes no index, but shows the compiler that sums of indexes cannot overflow. */
    static final int SMALL = Kernels.LONGEST_INPUT;

    private Lanes() {}
}
