package dev.fadeline.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An option either works in a command that accepts it, or the user is told why it does not. */
class OptionsTest {
    private static final String RUN = "run --bandwidth 1.4 --duration 0.01 --device sim:clock=virtual";
    private static final String TAPS = "taps %s --rate 1e3 --duration 0.1";
    private static final String SOUND = "sound --bandwidth 1.4 --duration 4 --model EVA70 --report -";
    private static final String LOSS = "site loss --freq 1805MHz";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                TAPS + " --snr 5 | --snr has no effect",
                TAPS + " --delays nearest | --delays has no effect",
                TAPS + " --model bypass --doppler 300 | --doppler has no effect on bypass",
                TAPS + " --model src/test/resources/v1/channel.json --direction uplink | --direction has no effect",
                RUN + " --capture %s --snr 0 | --snr has no effect in a capture",
                RUN + " --out-format ci8 | --out-format has no effect",
                RUN + " --format cu8 | --format has no effect",
                RUN + " --tx-gain 60 | --tx-gain has no effect on --device sim",
                "models HST | more than its paths",
                "sound --bandwidth 1.4 --duration 0.1 --path-loss 70 | near the converters' floor",
                "sound --bandwidth 1.4 --duration 0.1 --path-loss -30 | samples were clipped",
                "sound --bandwidth 1.4 --duration 0.1 --delays nearest | is not exact"
            })
    void anOptionThatDoesNotDoItsJobBringsAWarning(String command, String warning) {
        assertThat(Cli.run(command, folder.resolve("out")).succeeded().err()).contains(warning);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "taps %s.ci16 --rate 1e3 --duration 1 | promises something else",
                "taps %s.sigmf-meta --rate 1e3 --duration 1 | promises something else",
                RUN + ",delay=3 | add rx=loopback",
                LOSS + " --distance 200 --ground-coefficient 1 | --ground-coefficient goes with --map",
                LOSS + " --map m.geojson --mast 0,0 --rx 1,1 --html %s | --html goes with --distance",
                "selftest --calibration src/test/resources/v1/calibration.json | has no converters",
                "sound --bandwidth 1.4 --duration 0.1 --path-loss 150 | nothing came back",
                "receive src/test/resources/v1/recording.sigmf-meta --antennas 2 | --antennas contradicts",
                "verify --json | use --report -",
                "bench --report x | use --json"
            })
    void anOptionThatCannotWorkIsRefused(String command, String reason) {
        Cli.run(command, folder.resolve("out")).failed(2, reason);
    }

    @ParameterizedTest
    @CsvSource({RUN, RUN + " --capture %s", TAPS, "ber --ebn0 0", "ber --ebn0 0 --experiment ofdm --taps 2"})
    void aCommandTakesItsOwnReportWithoutAWord(String command) throws IOException {
        String[] words = Cli.words(command, folder.resolve("out"));
        String line = String.join(" ", words);
        Cli first = Cli.run(line + " --report %s", folder.resolve("r.json")).succeeded();
        Cli again = Cli.run(line + " --scenario %s", folder.resolve("r.json")).succeeded();
        assertThat(again.err()).doesNotContain("warning");
        assertThat(again.out()).isEqualTo(first.out());
    }

    @Test
    void aScenariosAttenuationIsNotDroppedInSilence() throws IOException {
        Path scenario = Files.writeString(folder.resolve("s.yaml"), "version: 1\nattenuation: 20");
        assertThat(Cli.run(TAPS + " --scenario %s", folder.resolve("out"), scenario)
                        .succeeded()
                        .err())
                .contains("--attenuation has no effect");
    }

    @Test
    void soundMeasuresThePathsThroughACarrierOffsetAndNoise() throws IOException {
        JsonNode plain = Cli.run(SOUND).json();
        assertThat(plain.get("doppler_hz").asDouble()).isCloseTo(70, within(8.0));
        JsonNode shifted = Cli.run(SOUND + " --carrier-offset 3kHz").json();
        assertThat(shifted.get("doppler_hz").asDouble())
                .isCloseTo(plain.get("doppler_hz").asDouble(), within(0.1));
        // 800 responses of 73 bins, each with a deviation of root 3 in its power: 4.5 deviations of the mean are 0.14
        // dB.
        JsonNode noisy = Cli.run(SOUND + " --snr 0").json();
        assertThat(noisy.get("channel_gain_db").asDouble())
                .isCloseTo(plain.get("channel_gain_db").asDouble(), within(0.14));
    }

    @Test
    void aCalibratedGainCountsOnlyWhatIsInTheSignalsWay() throws IOException {
        Path calibration = Files.writeString(
                folder.resolve("c.json"),
                "{\"format_version\":1,\"rate\":1.92e6,\"delay_samples\":0,\"gain_db\":-3,\"conditions\":{\"device\":\"uhd\"}}");
        JsonNode relay = Cli.run(RUN + " --tx-gain 60 --attenuation 5 --report - --calibration %s", calibration)
                .json();
        assertThat(relay.get("relay_gain_db").asDouble()).isEqualTo(-3 - 12 - 5);
        assertThat(relay.get("warnings").toString()).contains("made on --device uhd");
        Cli.run("waveform %s --bandwidth 1.4", folder.resolve("in")).succeeded();
        assertThat(Cli.run(RUN + " --input %s --report - --calibration %s", folder.resolve("in"), calibration)
                        .json()
                        .has("relay_gain_db"))
                .isFalse();
    }
}
