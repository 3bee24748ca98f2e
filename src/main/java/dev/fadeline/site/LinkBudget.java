package dev.fadeline.site;

import dev.fadeline.base.BadInputException;
import dev.fadeline.base.Json;
import dev.fadeline.base.Text;
import dev.fadeline.plot.Axis;
import dev.fadeline.plot.Chart;
import dev.fadeline.plot.Html;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Free-space loss through a mast's best sector, to a receiver on the ground at {@code bearing} degrees from north. */
public record LinkBudget(Mast mast, double frequency, double rxHeight, double bearing) {
    /** The figures at one distance. The loss is the free-space loss less the antenna's gain. */
    public record Point(double distance, double down, int sector, double gainDb, double freeSpaceDb) {
        public double lossDb() {
            return freeSpaceDb - gainDb;
        }

        public Map<String, Object> toMap() {
            return Json.object(
                    "distance_m",
                    distance,
                    "loss_db",
                    lossDb(),
                    "free_space_db",
                    freeSpaceDb,
                    "gain_dbi",
                    gainDb,
                    "down_degrees",
                    down,
                    "sector",
                    sector);
        }
    }

    public Point at(double distance) {
        double drop = mast.position().height() - rxHeight;
        double slant = Math.hypot(distance, drop);
        if (slant * frequency < TraceOptions.SPEED_OF_LIGHT) {
            throw new BadInputException("the two ends are less than a wavelength apart");
        }
        double down = Math.toDegrees(Math.atan2(drop, distance));
        Ray ray = new Ray(
                0,
                "direct",
                slant,
                TraceOptions.SPEED_OF_LIGHT / frequency / (4 * Math.PI * slant),
                bearing,
                -down,
                bearing + 180,
                down);
        int sector = mast.bestSector(List.of(ray));
        return new Point(distance, down, sector, mast.gainDb(sector, ray), -20 * Math.log10(ray.amplitude()));
    }

    public String table(List<Double> distances) {
        return Text.table(rows(distances));
    }

    private List<List<String>> rows(List<Double> distances) {
        return Stream.concat(
                        Stream.of(List.of("distance, m", "down, deg", "gain, dBi", "free space, dB", "loss, dB")),
                        distances.stream()
                                .map(this::at)
                                .map(point -> List.of(
                                        Text.number(point.distance),
                                        Text.format("%.1f", point.down),
                                        Text.format("%.2f", point.gainDb),
                                        Text.format("%.2f", point.freeSpaceDb),
                                        Text.format("%.2f", point.lossDb()))))
                .toList();
    }

    /** The loss against the distance, and the antenna's two patterns. */
    public String toHtml(List<Double> distances) {
        double[] xs = Chart.grid(
                Collections.min(distances), Math.max(Collections.max(distances), Collections.min(distances) + 1), 400);
        double[] losses = Arrays.stream(xs).map(x -> at(x).lossDb()).toArray();
        double[] free = Arrays.stream(xs).map(x -> at(x).freeSpaceDb).toArray();
        double[] both = DoubleStream.concat(Arrays.stream(losses), Arrays.stream(free))
                .sorted()
                .toArray();
        Antenna antenna = mast.antenna();
        double[] downs = Chart.grid(-90, 90, 721);
        double[] azimuths = Chart.grid(-180, 180, 361);
        double beam = Arrays.stream(downs)
                .boxed()
                .max(Comparator.comparingDouble(down -> antenna.gainDb(0, down)))
                .orElseThrow();
        Axis gain = Axis.linear("gain, dBi", antenna.gainDb(0, beam) - 40, antenna.gainDb(0, beam) + 3);
        return new Html("Path loss at " + Text.si(frequency, "Hz"))
                .facts(Json.object(
                        "mast height, m",
                        mast.position().height(),
                        "receiver height, m",
                        rxHeight,
                        "bearing",
                        bearing,
                        "sectors",
                        mast.sectors()))
                .chart(new Chart(
                                "Loss",
                                Axis.linear("ground distance, m", xs[0], xs[xs.length - 1]),
                                Axis.linear("dB", both[0] - 3, both[both.length - 1] + 3))
                        .line("with the antenna", xs, losses)
                        .theory("free space", xs, free))
                .chart(new Chart("Vertical pattern", Axis.linear("degrees below the horizon", -90, 90), gain)
                        .line(
                                "",
                                downs,
                                Arrays.stream(downs)
                                        .map(down -> antenna.gainDb(0, down))
                                        .toArray()))
                .chart(new Chart("Horizontal pattern", Axis.linear("degrees from the boresight", -180, 180), gain)
                        .line(
                                "",
                                azimuths,
                                Arrays.stream(azimuths)
                                        .map(azimuth -> antenna.gainDb(azimuth, beam))
                                        .toArray()))
                .heading("Figures")
                .table(rows(distances))
                .toString();
    }
}
