package io.sqlxml.internal.store.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.io.Sha256;
import java.util.HexFormat;

/**
 * Encodes text and numbers for index tables. Text is stored as bytes, so that no collation affects comparisons; in Java
 * those bytes are handled as hex strings. This encoding is part of the stored format.
 */
final class IndexEncoding {
    static final int PREFIX = 64;
    static final int SIZE = PREFIX + 8;

    private IndexEncoding() {}

    /**
     * Encodes text as UTF-8. Text longer than {@link #PREFIX} bytes is truncated and followed by a hash of the whole,
     * so the length of a value shows whether it was truncated.
     */
    static String value(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return prefix(bytes) + (bytes.length > PREFIX ? Sha256.of(text).substring(0, 2 * (SIZE - PREFIX)) : "");
    }

    /** Returns a lower bound for the encoded value of any text that begins with this text or sorts after it. */
    static String prefix(String text) {
        return prefix(text.getBytes(UTF_8));
    }

    private static String prefix(byte[] bytes) {
        return HexFormat.of().formatHex(bytes, 0, Math.min(PREFIX, bytes.length));
    }

    /** Returns an upper bound for the encoded value of any text that begins with this text or sorts before it. */
    static String ceiling(String text) {
        String prefix = prefix(text);
        return prefix + "ff".repeat(SIZE - prefix.length() / 2);
    }

    /** Encodes a double as a long with the same sort order, since not every database can store an infinite double. */
    static long number(double number) {
        long bits = Double.doubleToLongBits(number + 0.0);
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}
