package io.sqlxml;

import io.sqlxml.internal.io.SpoolStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.camel.Exchange;
import org.apache.camel.StreamCache;

/**
 * A finished result as a message body. It can be read again after {@link #reset}, closed or not, and outlives its
 * exchange for the caller of a template. Being a {@link StreamCache} keeps Camel from copying it into the heap.
 */
final class SpooledBody extends InputStream implements StreamCache {
    private SpoolStream stream;

    SpooledBody(SpoolStream stream) {
        this.stream = stream;
    }

    @Override
    public int read() throws IOException {
        return stream.read();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        return stream.read(into, offset, length);
    }

    @Override
    public int available() {
        return stream.available();
    }

    @Override
    public void reset() {
        stream = stream.fromStart();
    }

    /** Camel's converters close what they have read, so the next reader starts afresh. */
    @Override
    public void close() {
        reset();
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        stream.fromStart().transferTo(out);
    }

    @Override
    public StreamCache copy(Exchange exchange) {
        return new SpooledBody(stream.fromStart());
    }

    @Override
    public boolean inMemory() {
        return false;
    }

    @Override
    public long length() {
        return stream.length();
    }

    @Override
    public long position() {
        return -1;
    }
}
