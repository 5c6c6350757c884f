package io.sqlxml.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.io.Limits;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Collects XML markup in memory as the value of one column, and fails if it grows beyond {@code maxValueLength}. */
final class MarkupCollector extends OutputStream {
    final XmlCopier copier = new XmlCopier(this);
    private final Limits limits;

    /** A list of chunks, since one array that doubles would need three times the memory for a value at the limit. */
    private final List<byte[]> pieces = new ArrayList<>();

    private long characters;

    MarkupCollector(Limits limits) {
        this.limits = limits;
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        for (int i = offset; i < offset + length; i++) {
            characters += (bytes[i] & 0xC0) == 0x80 ? 0 : 1;
        }
        limits.checkValueLength(characters);
        pieces.add(Arrays.copyOfRange(bytes, offset, offset + length));
    }

    /** Closes any open elements and returns the markup. */
    String finish() {
        copier.out.endTo(0);
        copier.out.flush();
        byte[] whole = new byte[pieces.stream().mapToInt(piece -> piece.length).sum()];
        pieces.forEach(ByteBuffer.wrap(whole)::put);
        pieces.clear();
        return new String(whole, UTF_8);
    }
}
