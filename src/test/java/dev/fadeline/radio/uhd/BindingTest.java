package dev.fadeline.radio.uhd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.jna.Native;
import com.sun.jna.Structure;
import dev.fadeline.base.IoFailureException;
import dev.fadeline.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BindingTest {
    private static String output(String... command) throws Exception {
        return Cli.finish(new ProcessBuilder(command).start()).succeeded().out();
    }

    @Test
    void structsAndConstantsMatchTheInstalledHeaders() throws Exception {
        List<String> ours = new ArrayList<>(List.of(
                "bool 1",
                "size_t 8",
                "uhd_error 4",
                "uhd_rx_metadata_error_code_t 4",
                "uhd_async_metadata_event_code_t 4",
                "UHD_TUNE_REQUEST_POLICY_AUTO " + Structs.POLICY_AUTO,
                "UHD_TUNE_REQUEST_POLICY_MANUAL " + Structs.POLICY_MANUAL,
                "UHD_STREAM_MODE_START_CONTINUOUS " + Structs.START_CONTINUOUS,
                "UHD_STREAM_MODE_STOP_CONTINUOUS " + Structs.STOP_CONTINUOUS));
        var offset = Structure.class.getDeclaredMethod("fieldOffset", String.class);
        offset.setAccessible(true);
        for (Structure struct : List.of(
                new Structs.StreamArgs(),
                new Structs.StreamCmd(),
                new Structs.TuneRequest(),
                new Structs.TuneResult())) {
            String type = "uhd" + snake(struct.getClass().getSimpleName()) + "_t";
            ours.add(type + " " + struct.size());
            for (String field :
                    struct.getClass().getAnnotation(Structure.FieldOrder.class).value()) {
                ours.add(type + "." + snake(field) + " " + offset.invoke(struct, field) + " "
                        + Native.getNativeSize(struct.getClass().getField(field).getType()));
            }
        }
        assertThat(output("target/native/abi_probe").lines()).containsExactlyInAnyOrderElementsOf(ours);
    }

    private static String snake(String name) {
        return name.replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    }

    @Test
    void theStockProbeAcceptsTheVirtualUsrp() throws Exception {
        assertThat(output("uhd_usrp_probe", "--args", "type=virtual"))
                .contains("Virtual USRP", "RX Frontend: 3", "TX Frontend: 3");
    }

    @Test
    void findsTheNewestVersionedLibrary(@TempDir Path folder) throws IOException {
        for (String name : List.of("libuhd.so.4.9.0", "libuhd.so.4.10.0", "libuhd.so.4.10.0.bak", "libuhd_test.so")) {
            Files.createFile(folder.resolve(name));
        }
        assertThat(UhdLibrary.find(List.of(folder.resolve("absent"), folder)))
                .contains(folder.resolve("libuhd.so.4.10.0"));
        assertThatThrownBy(() -> UhdLibrary.checkVersion("3.14.1.1")).hasMessageContaining("too old");
    }

    @Test
    void aClosedHandleThrowsAndAFailedSensorReadDoesNotCrash() {
        Usrp usrp = new Usrp("type=virtual");
        assertThat(usrp.awaitSensor("rx", "absent", 0, 0)).isTrue();
        assertThatThrownBy(() -> usrp.handle.number("get_rx_rate", 9L))
                .isInstanceOf(IoFailureException.class)
                .hasMessageContaining("get_rx_rate");
        usrp.close();
        assertThatThrownBy(usrp::name).isInstanceOf(IllegalStateException.class);
    }

    @Property(tries = 200, seed = "4")
    void stampsSurviveTheTripThroughSeconds(
            @ForAll @LongRange(min = 0, max = 3_000_000_000_000L) long samples,
            @ForAll @IntRange(min = 1, max = 12) int divider) {
        Timebase timebase = new Timebase(100e6 / divider);
        assertThat(timebase.follow(timebase.seconds(samples), timebase.fraction(samples)))
                .isEqualTo(samples);
    }

    @Test
    void aStreamThatRestartsBetweenSamplesCarriesItsFractionToTheTransmitter() {
        Timebase timebase = new Timebase(1.92e6);
        long first = timebase.follow(100, 1000.5 / 1.92e6);
        for (int k = 1; k < 1000; k++) {
            assertThat(timebase.follow(100, (1000.5 + 240 * k) / 1.92e6)).isEqualTo(first + 240 * k);
        }
        assertThat(timebase.fraction(first + 19_200) * 1.92e6).isCloseTo(20_200.5, within(1e-6));
    }
}
