package io.sqlxml.internal.io;

import io.sqlxml.internal.error.Failure;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The folder for temporary files. Only its owner can read such a file, and it is deleted when it is closed or the
 * process ends.
 */
public record TempFolder(Path path) {
    private static final Logger LOG = LoggerFactory.getLogger(TempFolder.class);

    /** The folder of that name, or the JVM's own. */
    public static TempFolder of(@Nullable String name) {
        return new TempFolder(Path.of(name != null ? name : System.getProperty("java.io.tmpdir")));
    }

    FileChannel newFile() {
        try {
            if (!Files.isDirectory(path)) {
                Files.createDirectories(path);
            }
            return FileChannel.open(
                    Files.createTempFile(path, "sqlxml", ".tmp"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    void write(FileChannel file, ByteBuffer bytes, long position) {
        try {
            for (long at = position; bytes.hasRemaining(); ) {
                at += file.write(bytes, at);
            }
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    /** Fills the buffer, or as much of it as the file has. */
    void read(FileChannel file, ByteBuffer into, long position) {
        try {
            long at = position;
            for (int count; into.hasRemaining() && (count = file.read(into, at)) >= 0; ) {
                at += count;
            }
        } catch (IOException e) {
            throw unusable(e);
        }
    }

    static void close(@Nullable FileChannel file) {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException e) {
            LOG.warn("A temporary file could not be closed", e);
        }
    }

    private Failure unusable(IOException e) {
        return Failure.environment("A temporary file in " + path + " could not be used (" + e
                        + "). Set tempDirectory to a writable folder with free space.")
                .causedBy(e);
    }
}
