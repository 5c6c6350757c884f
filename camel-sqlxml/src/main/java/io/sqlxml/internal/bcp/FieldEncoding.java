package io.sqlxml.internal.bcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.value.BadValueException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The character encoding of a field in a data file. It reports invalid or unmappable characters instead of replacing
 * them, and finds terminators without mistaking part of a multi-byte character for one. It is immutable.
 */
final class FieldEncoding {
    private static final Map<Charset, FieldEncoding> KNOWN = new ConcurrentHashMap<>();
    private static final String NUMERALS = "0123456789.-";

    /** The lowest value that the second byte of a character has in any double-byte code page. */
    private static final int MIN_TRAIL_BYTE = 0x30;

    final Charset charset;

    /** The size in bytes of the smallest character: 2 for UTF-16, and 1 for most other encodings. */
    final int codeUnitSize;

    final boolean hasAsciiNumerals;
    final boolean isSingleByte;
    private final BitSet leadBytes = new BitSet();

    private FieldEncoding(Charset charset) {
        this.charset = charset;
        codeUnitSize = "0".getBytes(charset).length;
        hasAsciiNumerals = Arrays.equals(NUMERALS.getBytes(charset), NUMERALS.getBytes(UTF_8));
        isSingleByte = charset.newEncoder().maxBytesPerChar() == 1;
        // Find the bytes that begin a multi-byte character. UTF-8 and EUC do not need this, since their later bytes
        // never look like ASCII.
        if (codeUnitSize == 1 && !charset.equals(UTF_8) && !charset.name().contains("EUC")) {
            for (int b = 0x80; b <= 0xFF; b++) {
                ByteBuffer alone = ByteBuffer.wrap(new byte[] {(byte) b});
                CoderResult result = charset.newDecoder().decode(alone, CharBuffer.allocate(2), false);
                leadBytes.set(b, result.isUnderflow() && alone.hasRemaining());
            }
        }
    }

    static FieldEncoding of(Charset charset) {
        return KNOWN.computeIfAbsent(charset, FieldEncoding::new);
    }

    /**
     * Returns the first offset, at or after {@code from}, at which the terminator begins on a character boundary. If
     * there is none before {@code limit}, it returns the bitwise complement of the offset at which to resume once more
     * bytes have been read.
     */
    int find(byte[] terminator, byte[] bytes, int from, int limit) {
        int last = limit - terminator.length;
        byte first = terminator[0];
        int at = from;
        if (codeUnitSize == 1 && leadBytes.isEmpty()) {
            for (; at <= last; at++) {
                if (bytes[at] == first && matchesAt(terminator, bytes, at)) {
                    return at;
                }
            }
            return ~at;
        }
        for (int size = 1; size > 0 && at <= last; at += size) {
            if (bytes[at] == first && matchesAt(terminator, bytes, at)) {
                return at;
            }
            size = sizeAt(bytes, at, limit);
        }
        return ~at;
    }

    /** The same as {@link #find}, for any character whose first byte is marked. */
    int findAny(boolean[] marked, byte[] bytes, int from, int limit) {
        int at = from;
        if (codeUnitSize == 1 && leadBytes.isEmpty()) {
            while (at < limit && !marked[bytes[at] & 0xFF]) {
                at++;
            }
            return at < limit ? at : ~at;
        }
        for (int size = 1; size > 0 && at + codeUnitSize <= limit; at += size) {
            if (marked[bytes[at] & 0xFF]) {
                return at;
            }
            size = sizeAt(bytes, at, limit);
        }
        return ~at;
    }

    /** Returns the distance to the next place where a terminator may begin, or 0 if that depends on unread bytes. */
    private int sizeAt(byte[] bytes, int at, int limit) {
        if (!leadBytes.get(bytes[at] & 0xFF)) {
            return codeUnitSize;
        }
        return at + 1 >= limit ? 0 : (bytes[at + 1] & 0xFF) >= MIN_TRAIL_BYTE ? 2 : 1;
    }

    /** The same distance, for a well-formed character that begins with this byte. */
    int sizeOfCharacter(byte first) {
        return leadBytes.get(first & 0xFF) ? 2 : codeUnitSize;
    }

    private static boolean matchesAt(byte[] terminator, byte[] bytes, int at) {
        for (int i = 1; i < terminator.length; i++) {
            if (bytes[at + i] != terminator[i]) {
                return false;
            }
        }
        return true;
    }

    String decode(byte[] bytes, int from, int to) {
        String text = new String(bytes, from, to - from, charset);
        if (text.indexOf('\uFFFD') < 0) {
            return text;
        }
        try {
            return charset.newDecoder()
                    .decode(ByteBuffer.wrap(bytes, from, to - from))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new BadValueException(
                    "text in " + charset,
                    codeUnitSize > 1
                            ? "The file may not be Unicode, or be damaged."
                            : "The file may have another code page: name it in the option codePage or the field's COLLATION.");
        }
    }

    /** Encodes the text of a terminator or a control character, which needs no check. */
    byte[] encodeLeniently(String text) {
        return text.getBytes(charset);
    }

    byte[] encode(String text) {
        try {
            ByteBuffer bytes = charset.newEncoder().encode(CharBuffer.wrap(text.toCharArray()));
            byte[] encoded = new byte[bytes.remaining()];
            bytes.get(encoded);
            return encoded;
        } catch (CharacterCodingException e) {
            throw new BadValueException(
                    "text that " + charset + " can hold", "Choose another codePage or COLLATION, or an NChar field.");
        }
    }
}
