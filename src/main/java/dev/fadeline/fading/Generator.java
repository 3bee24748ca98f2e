package dev.fadeline.fading;

import java.util.Arrays;

/** The methods that make Rayleigh fading. Each gives endless processes of unit mean power. */
public enum Generator {
    YOUNG,
    SMITH,
    YOUNG_FLAT,
    CLARKE,
    POP_BEAULIEU,
    XIAO,
    GMEDS;

    public static final int DEFAULT_SINUSOIDS = 32;

    public boolean isSumOfSinusoids() {
        return this != YOUNG && this != SMITH && this != YOUNG_FLAT;
    }

    /** The spectrum that this method gives a path which asks for {@code wanted}. */
    public Spectrum spectrum(Spectrum wanted) {
        return this == YOUNG_FLAT ? Spectrum.FLAT : wanted;
    }

    /** Independent processes, one for each random key, with the matching spectrum. */
    public DopplerGrid grid(long[] keys, Spectrum[] spectra, int sinusoids) {
        return switch (this) {
            case YOUNG -> new OverlappedBlocks(new YoungBlocks(), keys, spectra);
            case SMITH -> new OverlappedBlocks(new SmithBlocks(), keys, spectra);
            case YOUNG_FLAT ->
                new OverlappedBlocks(
                        new YoungBlocks(),
                        keys,
                        Arrays.stream(spectra).map(this::spectrum).toArray(Spectrum[]::new));
            default -> new SinusoidGrid(this, keys, spectra, sinusoids);
        };
    }
}
