package dev.fadeline.iq;

import dev.fadeline.base.OutputFile;
import java.nio.file.Path;
import java.util.List;

/** Where samples are to be stored, and how. Nothing is touched until it is opened. */
public record IqOutput(Path path, SampleFormat format, int channels) {
    /** Every file that will be written. */
    public List<Path> files() {
        return List.of(path);
    }

    public IqSink open() {
        return new RawSink(OutputFile.create(path), format, 0, channels);
    }
}
