package io.sqlxml.internal.camel.message;

import io.sqlxml.internal.io.BlockInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;

/**
 * Reads a stream or reader over an array or string, and leaves it where it was after every call. So a redelivery starts
 * at the same place, and parallel branches that share the body each get all of it.
 */
final class InMemoryBodies {
    private InMemoryBodies() {}

    static InputStream viewOf(ByteArrayInputStream shared) {
        return new BlockInputStream() {
            private long position;

            @Override
            public int read(byte[] into, int offset, int length) {
                synchronized (shared) {
                    shared.mark(0);
                    long unused = shared.skip(position);
                    int count = shared.read(into, offset, length);
                    shared.reset();
                    position += Math.max(0, count);
                    return count;
                }
            }

            @Override
            public int available() {
                return (int) Math.max(0, shared.available() - position);
            }
        };
    }

    /** {@code shared} is a StringReader or a CharArrayReader, which skip at no cost. */
    static Reader viewOf(Reader shared) {
        return new Reader() {
            private long position;

            @Override
            public int read(char[] into, int offset, int length) throws IOException {
                synchronized (shared) {
                    shared.mark(0);
                    long unused = shared.skip(position);
                    int count = shared.read(into, offset, length);
                    shared.reset();
                    position += Math.max(0, count);
                    return count;
                }
            }

            @Override
            public void close() {}
        };
    }
}
