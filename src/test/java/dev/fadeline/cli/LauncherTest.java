package dev.fadeline.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fadeline.testing.Fixtures;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole processes, started as a user starts them. */
class LauncherTest {
    private static final String APPLY =
            "apply - - --model ETU300 --bandwidth 20 --snr 20 --mimo 1x3 --carrier-offset 100 --out-format ci16";

    @BeforeAll
    static void build() throws Exception {
        Cli.finish(Cli.launcher("--version").start()).succeeded();
    }

    @TempDir
    Path folder;

    private File input() throws IOException {
        return Fixtures.write(folder.resolve("in.cf32"), Fixtures.noise(1, 30_001, 1))
                .toFile();
    }

    @Test
    void everyVectorWidthEveryJdkAndTheScalarTwinGiveTheSameBytes() throws Exception {
        Cli usual =
                Cli.finish(Cli.launcher(APPLY).redirectInput(input()).start()).succeeded();
        assertThat(usual.out()).hasSize(30_001 * 3 * 4);
        assertThat(usual.err().lines()).singleElement().asString().contains("30001 samples");
        List<Map<String, String>> others =
                new ArrayList<>(Stream.of("-XX:MaxVectorSize=16", "-XX:MaxVectorSize=32", "-XX:TieredStopAtLevel=1")
                        .map(option -> Map.of("FADELINE_JAVA_OPTS", option))
                        .toList());
        Stream.of(Objects.requireNonNullElse(new File("/usr/lib/jvm").listFiles(), new File[0]))
                .filter(home -> home.getName().matches(".*-2[0-9]-.*"))
                .forEach(home -> others.add(Map.of("JAVA_HOME", home.toString())));
        for (Map<String, String> environment : others) {
            ProcessBuilder builder = Cli.launcher(APPLY).redirectInput(input());
            builder.environment().putAll(environment);
            Cli other = Cli.finish(builder.start()).succeeded();
            assertThat(other.out().equals(usual.out()))
                    .as(environment.toString())
                    .isTrue();
            assertThat(other.err().contains("scalar kernel, because"))
                    .isEqualTo(environment.toString().contains("Tiered"));
        }
    }

    @Test
    void aClosedPipeExitsThreeAndACutOffOneTwo() throws Exception {
        Process process = Cli.launcher("taps - --rate 1e6 --duration 1000").start();
        process.getInputStream().close();
        assertThat(process.waitFor()).isEqualTo(3);
        assertThat(process.errorReader().lines()).last().asString().contains("pipe was closed");
        Cli.finish(Cli.launcher(APPLY)
                        .redirectInput(Files.write(folder.resolve("cut"), new byte[803])
                                .toFile())
                        .start())
                .failed(2, "cut off");
    }

    @Test
    void withoutUhdAUsrpSaysWhatToInstall() throws Exception {
        ProcessBuilder builder = Cli.launcher("run --device uhd:type=virtual --rx-freq 1GHz --tx-freq 2GHz");
        builder.environment().put("FADELINE_LIBUHD", folder.resolve("absent.so").toString());
        Cli.finish(builder.start()).failed(3, "apt install uhd-host");
    }
}
