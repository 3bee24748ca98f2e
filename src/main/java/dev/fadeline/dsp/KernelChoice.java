package dev.fadeline.dsp;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Picks the kernels once. The vector class is loaded by name, as its module may be absent. */
final class KernelChoice {
    /** Whether the processor fuses multiply and add. Where it does not, Java emulates that very slowly. */
    static final boolean FUSED = !option("UseFMA").equals("false");

    static final Optional<String> REASON = obstacle();
    static final Kernels KERNELS = REASON.isPresent() ? new ScalarKernels() : vector();

    private KernelChoice() {}

    private static Optional<String> obstacle() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.of("the JVM was started without --add-modules jdk.incubator.vector");
        }
        if (!option("TieredStopAtLevel").equals("4") || option("UseCompiler").equals("false")) {
            return Optional.of("the JVM's optimising compiler is not in use");
        }
        if (!FUSED
                || !option("MaxVectorSize").matches("16|32|64|128|256")
                || option("UseAVX").equals("1")) {
            return Optional.of("the processor lacks the vector and fused multiply-add instructions");
        }
        return Optional.empty();
    }

    private static Kernels vector() {
        try {
            return Class.forName("dev.fadeline.dsp.VectorKernels")
                    .asSubclass(Kernels.class)
                    .getDeclaredConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the vector kernels are missing from the jar", e);
        }
    }

    private static String option(String name) {
        try {
            HotSpotDiagnosticMXBean vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return vm == null ? "" : vm.getVMOption(name).getValue();
        } catch (IllegalArgumentException e) {
            return ""; // This JVM or processor has no such option.
        }
    }
}
