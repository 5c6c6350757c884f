package io.sqlxml.internal.io;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads a range of a {@link Spool}. Closing it does nothing, and {@link #reset} goes back to its start or its mark. */
public final class SpoolStream extends BlockInputStream {
    private final Spool spool;
    private final long start;
    private final long end;
    private long position;
    private long mark;

    SpoolStream(Spool spool, long start, long end) {
        this.spool = spool;
        this.start = start;
        this.end = end;
        this.position = start;
        this.mark = start;
    }

    /** Another stream over the same bytes, at their start. */
    public SpoolStream fromStart() {
        return new SpoolStream(spool, start, end);
    }

    /** The file of the whole spool, if it has one. */
    public @Nullable SpoolFile file() {
        return spool.file();
    }

    public long length() {
        return end - start;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (length == 0) {
            return 0;
        }
        if (position >= end) {
            return -1;
        }
        int count = spool.read(position, into, offset, (int) Math.min(length, end - position));
        if (count < 0) {
            throw new IOException("The buffer has been discarded");
        }
        position += count;
        return count;
    }

    @Override
    public int available() {
        return (int) Math.min(Integer.MAX_VALUE, end - position);
    }

    @Override
    public boolean markSupported() {
        return true;
    }

    @Override
    public void mark(int limit) {
        mark = position;
    }

    @Override
    public void reset() {
        position = mark;
    }
}
