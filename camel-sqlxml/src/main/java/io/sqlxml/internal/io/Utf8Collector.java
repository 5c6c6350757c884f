package io.sqlxml.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** Collects well-formed UTF-8 as a string. It decodes the bytes as they come, so long text is never held as both. */
public final class Utf8Collector extends OutputStream {
    private final LongConsumer checkLength;
    private final TextPieces text = new TextPieces();

    /** The first bytes of a character whose rest has not been written yet. */
    private byte[] incomplete = {};

    /** @param checkLength is told the length of the text as it grows, and may throw */
    public Utf8Collector(LongConsumer checkLength) {
        this.checkLength = checkLength;
    }

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        byte[] joined = Arrays.copyOf(incomplete, incomplete.length + length);
        System.arraycopy(bytes, offset, joined, incomplete.length, length);
        int end = endOfWholeCharacters(joined);
        incomplete = Arrays.copyOfRange(joined, end, joined.length);
        text.add(new String(joined, 0, end, UTF_8));
        checkLength.accept(text.length());
    }

    private static int endOfWholeCharacters(byte[] bytes) {
        int last = bytes.length - 1;
        while (last > 0 && (bytes[last] & 0xC0) == 0x80) {
            last--;
        }
        // The leading one bits of a character's first byte give its length.
        return last >= 0 && last + Integer.numberOfLeadingZeros(~(bytes[last] << 24)) > bytes.length
                ? last
                : bytes.length;
    }

    /** Returns the text, and forgets it. */
    public String take() {
        return text.take();
    }
}
