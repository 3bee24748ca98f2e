package dev.fadeline.iq;

import dev.fadeline.base.InputFiles;
import dev.fadeline.base.OutputFile;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * Stored samples that have been found and checked, and can be opened.
 *
 * @param files every file that they are read from
 * @param samples for each channel; empty for a pipe, which can be opened only once
 */
public record IqInput(String name, List<Path> files, int channels, OptionalLong samples, Supplier<IqSource> opener) {
    public IqSource open() {
        return opener.get();
    }

    /** A file or pipe ({@code -}) of samples and nothing else. */
    public static IqInput raw(Path path, SampleFormat format, int channels) {
        boolean standard = OutputFile.isStandardStream(path);
        String name = standard ? "standard input" : path.toString();
        Supplier<FileChannel> file =
                () -> standard ? new FileInputStream(FileDescriptor.in).getChannel() : InputFiles.open(path);
        boolean pipe = standard || (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path));
        long size = pipe ? RawSource.UNKNOWN : InputFiles.size(path);
        int frameBytes = channels * format.bytes();
        if (!pipe && size % frameBytes != 0) {
            throw RawSource.cutOff(name, size % frameBytes, format, channels);
        }
        return new IqInput(
                name,
                List.of(path),
                channels,
                pipe ? OptionalLong.empty() : OptionalLong.of(size / frameBytes),
                () -> new RawSource(name, file.get(), format, channels, List.of(new RawSource.Extent(0, size))));
    }
}
