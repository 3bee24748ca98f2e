package dev.fadeline.fading;

import org.apache.commons.math3.special.BesselJ;

/** The shape of a Doppler spectrum between minus and plus the maximum Doppler. */
public enum Spectrum {
    /** Clarke's and Jakes's, from scatterers evenly spread round a circle. */
    CLASSICAL,
    FLAT;

    /** The autocorrelation at a lag of so many Doppler cycles. */
    public double autocorrelation(double cycles) {
        double x = 2 * Math.PI * Math.abs(cycles);
        if (x == 0) {
            return 1;
        }
        if (this == FLAT) {
            return Math.sin(x) / x;
        }
        return x < 100 ? BesselJ.value(0, x) : Math.sqrt(2 / (Math.PI * x)) * Math.cos(x - Math.PI / 4 - 1 / (8 * x));
    }

    /** The share of the power that lies below {@code frequency}, given as a share of the maximum Doppler. */
    public double shareBelow(double frequency) {
        double f = Math.max(-1, Math.min(1, frequency));
        return 0.5 + (this == FLAT ? f / 2 : Math.asin(f) / Math.PI);
    }

    /** The mean square frequency, as a share of the maximum Doppler squared. */
    public double meanSquareFrequency() {
        return this == FLAT ? 1.0 / 3 : 0.5;
    }

    /** The frequency that stands for an angle of arrival, such that even angles give this spectrum. */
    double frequency(double angle) {
        return this == CLASSICAL
                ? StrictMath.cos(angle)
                : 1 - 2 * Math.abs(Math.IEEEremainder(angle, 2 * Math.PI)) / Math.PI;
    }
}
