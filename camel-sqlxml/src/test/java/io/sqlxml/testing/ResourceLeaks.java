package io.sqlxml.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Looks for what a load must not leave behind. */
public final class ResourceLeaks {
    private ResourceLeaks() {}

    /** Open files count too where the system lists them, since a temporary file loses its name at once there. */
    public static void assertNone(Path tempFolder) throws IOException {
        assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .doesNotContain("sqlxml-writer");
        for (Path folder : List.of(tempFolder, Path.of("/proc/self/fd"))) {
            if (Files.isDirectory(folder)) {
                try (Stream<Path> files = Files.list(folder)) {
                    assertThat(files.map(ResourceLeaks::target)).noneMatch(file -> file.startsWith(tempFolder));
                }
            }
        }
    }

    private static Path target(Path file) {
        try {
            return Files.readSymbolicLink(file);
        } catch (IOException noLinkOrGone) {
            return file;
        }
    }
}
