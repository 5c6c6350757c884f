package io.sqlxml.internal.io;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A byte buffer that moves to a temporary file as it grows. Bytes are appended, and can be read any number of times.
 * One thread writes. Once it has finished, any number of threads may read.
 *
 * <p>The file is deleted when the spool is {@linkplain #discard discarded} or garbage-collected, or when the process
 * ends. {@link #close} does not delete it, so a writer that wraps the spool may be closed.
 */
public final class Spool extends OutputStream {
    private static final int IN_MEMORY = 256 << 10;

    private final TempFolder folder;
    private byte[] buffer = new byte[256];
    private int buffered;
    private long onDisk;
    private @Nullable SpoolFile file;

    public Spool(TempFolder folder) {
        this.folder = folder;
    }

    public long size() {
        return onDisk + buffered;
    }

    @Override
    public void write(int b) {
        makeRoom();
        buffer[buffered++] = (byte) b;
    }

    @Override
    public void write(byte[] bytes) {
        write(bytes, 0, bytes.length);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        for (int done = 0; done < length; ) {
            makeRoom();
            int part = Math.min(length - done, buffer.length - buffered);
            System.arraycopy(bytes, offset + done, buffer, buffered, part);
            buffered += part;
            done += part;
        }
    }

    private void makeRoom() {
        if (buffered < buffer.length) {
            return;
        }
        if (buffer.length < IN_MEMORY) {
            buffer = Arrays.copyOf(buffer, Math.max(256, buffer.length * 4));
            return;
        }
        if (file == null) {
            file = new SpoolFile(folder);
        }
        file.write(ByteBuffer.wrap(buffer), onDisk);
        onDisk += buffered;
        buffered = 0;
    }

    /** Reads up to {@code length} bytes from that position; -1 at the end. */
    public int read(long position, byte[] into, int offset, int length) {
        if (position >= size()) {
            return -1;
        }
        if (file != null && position < onDisk) {
            int part = (int) Math.min(Math.min(length, IN_MEMORY), onDisk - position);
            return file.read(position, into, offset, part);
        }
        int part = (int) Math.min(length, size() - position);
        System.arraycopy(buffer, (int) (position - onDisk), into, offset, part);
        return part;
    }

    /** That many bytes from that position, all of which must have been written. */
    public byte[] read(long position, int length) {
        byte[] bytes = new byte[length];
        Objects.checkFromIndexSize(position, length, size());
        for (int done = 0; done < length; ) {
            done += read(position + done, bytes, done, length - done);
        }
        return bytes;
    }

    /** An unbuffered stream over everything written so far. */
    public SpoolStream open() {
        return open(0, size());
    }

    /** An unbuffered stream over the bytes from {@code start} up to {@code end}. */
    public SpoolStream open(long start, long end) {
        return new SpoolStream(this, start, end);
    }

    /** Null while all bytes are in memory. */
    public @Nullable SpoolFile file() {
        return file;
    }

    /** Frees the memory and the file. The spool is then empty, and can be written again. */
    public void discard() {
        if (file != null) {
            file.delete();
        }
        file = null;
        buffer = new byte[0];
        buffered = 0;
        onDisk = 0;
    }
}
