package io.sqlxml.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;

/** Encodes text as UTF-8 while it is read. An unpaired surrogate is an error, and never becomes a question mark. */
final class Utf8EncodingStream extends InputStream {
    private static final int CHARS = 2048;

    private final Reader text;
    private final CharsetEncoder encoder = UTF_8.newEncoder();
    private final CharBuffer chars = CharBuffer.allocate(CHARS);
    private final ByteBuffer bytes = ByteBuffer.allocate(3 * CHARS).flip();
    private boolean ended;

    Utf8EncodingStream(Reader text) {
        this.text = text;
    }

    @Override
    public int read() throws IOException {
        return fill() ? bytes.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, bytes.remaining());
        bytes.get(into, offset, count);
        return count;
    }

    private boolean fill() throws IOException {
        while (!bytes.hasRemaining() && !ended) {
            ended = text.read(chars) < 0;
            CoderResult result = encoder.encode(chars.flip(), bytes.clear(), ended);
            if (result.isError()) {
                result.throwException();
            }
            chars.compact();
            bytes.flip();
        }
        return bytes.hasRemaining();
    }
}
