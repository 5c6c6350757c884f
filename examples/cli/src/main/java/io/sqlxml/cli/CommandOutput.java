package io.sqlxml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Standard output, or a file that appears whole or not at all. It is opened before the work, to fail early. */
final class CommandOutput implements AutoCloseable {
    private final Terminal terminal;
    private final @Nullable Path target;
    private final @Nullable Path partial;
    private final OutputStream stream;

    CommandOutput(@Nullable String name, Terminal terminal) throws IOException {
        this.terminal = terminal;
        Path named = name == null || name.equals("-") ? null : terminal.folder().resolve(name);
        boolean exists = named != null && Files.exists(named);
        try {
            // A pipe or a device must be written to, not replaced.
            boolean special = exists && !Files.isRegularFile(named);
            target = named != null && exists && !special ? named.toRealPath() : named;
            partial = target == null || special ? null : target.resolveSibling(".sqlxml-" + UUID.randomUUID());
            stream = target == null ? terminal.out() : Files.newOutputStream(partial != null ? partial : target);
        } catch (IOException e) {
            throw new CommandFailure(name + " cannot be written. Name a file in a folder that exists and is writable.");
        }
        if (partial != null) {
            partial.toFile().deleteOnExit();
            if (exists && partial.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.setPosixFilePermissions(partial, Files.getPosixFilePermissions(requireNonNull(target)));
            }
        }
    }

    OutputStream stream() {
        return stream;
    }

    void print(String text) throws IOException {
        stream.write(text.getBytes(UTF_8));
    }

    boolean isWatched() {
        return target == null && terminal.console() != null;
    }

    void commit() throws IOException {
        if (target == null) {
            if (terminal.out().checkError()) {
                throw new CommandFailure("Standard output could not be written to the end.");
            }
            return;
        }
        stream.close();
        if (partial != null) {
            Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    @Override
    public void close() throws IOException {
        if (target != null) {
            stream.close();
        }
        if (partial != null) {
            Files.deleteIfExists(partial);
        }
    }
}
