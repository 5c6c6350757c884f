package io.sqlxml.internal.write.reject;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.SpoolStream;
import io.sqlxml.internal.write.plan.WriteSettings;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Collects one load's entries for {@code errorLogFile}, and appends them all at once so that loads do not interleave.
 */
public final class ErrorLog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ErrorLog.class);

    private static final Object APPENDING = new Object();

    private final @Nullable Path file;
    private final boolean showValues;
    private final Spool entries;

    public ErrorLog(WriteSettings settings) {
        file = settings.errorLogFile();
        showValues = settings.showValues();
        entries = new Spool(settings.tempFolder());
    }

    /**
     * Appends the failure that ended a load. If the file cannot be written, this only logs a warning, so that the
     * caller still reports the original failure.
     */
    public static void append(WriteSettings settings, Failure failure) {
        ErrorLog log = new ErrorLog(settings);
        log.add(failure);
        log.flushQuietly();
    }

    public void flushQuietly() {
        try {
            flush();
        } catch (Failure unwritable) {
            LOG.warn(unwritable.getMessage());
        }
    }

    public boolean isEnabled() {
        return file != null;
    }

    public void add(Failure failure) {
        if (isEnabled()) {
            entries.write((Instant.now() + " " + failure.message(showValues).replaceAll("\\s*\\R\\s*", " ") + "\n")
                    .getBytes(UTF_8));
        }
    }

    /** Adds the failure, followed by the text of its record unless data is withheld. */
    void add(Failure failure, SpoolStream record) {
        add(failure);
        if (isEnabled() && showValues && record.length() > 0) {
            copy(record);
            entries.write('\n');
        }
    }

    public void addAll(ErrorLog other) {
        if (other.entries.size() > 0) {
            copy(other.entries.open());
        }
    }

    private void copy(SpoolStream bytes) {
        try {
            bytes.transferTo(entries);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void flush() {
        if (file == null || entries.size() == 0) {
            return;
        }
        try {
            Path folder = file.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            synchronized (APPENDING) {
                try (OutputStream out =
                        Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
                    entries.open().transferTo(out);
                }
            }
        } catch (IOException e) {
            throw Failure.environment(
                            "The errorLogFile " + file + " could not be written (" + e + "). Name a writable file.")
                    .causedBy(e);
        } finally {
            close();
        }
    }

    /** Drops the entries that have not been flushed. */
    @Override
    public void close() {
        entries.discard();
    }
}
