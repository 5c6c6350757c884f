package io.sqlxml.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The temporary file of a {@link Spool}. It has no name by which it could be opened again, so that not even a killed
 * process leaves it behind. To stay readable without a descriptor, it is mapped into memory. Thread-safe.
 */
public final class SpoolFile {
    private static final Logger LOG = LoggerFactory.getLogger(SpoolFile.class);
    private static final int SEGMENT = 1 << 30;

    private final TempFolder folder;
    private final FileChannel channel;
    private List<ByteBuffer> segments = List.of();

    SpoolFile(TempFolder folder) {
        this.folder = folder;
        channel = folder.newFile();
    }

    void write(ByteBuffer bytes, long position) {
        folder.write(channel, bytes, position);
    }

    /** Reads bytes that have been written, and returns their number, which may be less than {@code length}. */
    synchronized int read(long position, byte[] into, int offset, int length) {
        if (segments.isEmpty()) {
            folder.read(channel, ByteBuffer.wrap(into, offset, length), position);
            return length;
        }
        int start = (int) (position % SEGMENT);
        int part = Math.min(length, SEGMENT - start);
        segments.get((int) (position / SEGMENT)).get(start, into, offset, part);
        return part;
    }

    /**
     * Gives up the descriptor of a file that is complete. It can still be read, and its space is freed once it has been
     * garbage-collected. The mapping takes no heap, and no memory unless it is read.
     */
    public synchronized void release() {
        if (!channel.isOpen()) {
            return;
        }
        // On an interrupted thread, any use of the channel would close it, and its content would be lost.
        boolean interrupted = Thread.interrupted();
        try {
            List<ByteBuffer> mapped = new ArrayList<>();
            for (long at = 0, size = channel.size(); at < size; at += SEGMENT) {
                mapped.add(channel.map(FileChannel.MapMode.READ_ONLY, at, Math.min(SEGMENT, size - at)));
            }
            segments = mapped;
            TempFolder.close(channel);
        } catch (IOException e) {
            LOG.debug("A temporary file could not be mapped, and stays open until it is garbage-collected", e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    synchronized void delete() {
        segments = List.of();
        TempFolder.close(channel);
    }
}
