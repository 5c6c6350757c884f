package io.sqlxml.internal.store.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.io.Sha256;
import java.util.HexFormat;

/** How text and numbers are spelt in an index: as bytes, here in hex, which no collation touches. Part of the stored format. */
final class IndexEncoding {
    static final int PREFIX = 64;
    static final int SIZE = PREFIX + 8;

    private IndexEncoding() {}

    /** The UTF-8 of short text. Longer text is cut and given a hash of the whole, so its length shows that it was cut. */
    static String value(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return prefix(bytes) + (bytes.length > PREFIX ? Sha256.of(text).substring(0, 2 * (SIZE - PREFIX)) : "");
    }

    /** No value of text that is as great as this, or begins with it, is lower. */
    static String prefix(String text) {
        return prefix(text.getBytes(UTF_8));
    }

    private static String prefix(byte[] bytes) {
        return HexFormat.of().formatHex(bytes, 0, Math.min(PREFIX, bytes.length));
    }

    /** No value of text that is as low as this, or begins with it, is greater. */
    static String ceiling(String text) {
        String prefix = prefix(text);
        return prefix + "ff".repeat(SIZE - prefix.length() / 2);
    }

    /** An integer that sorts as the number does. Not every database can hold an infinite double. */
    static long number(double number) {
        long bits = Double.doubleToLongBits(number + 0.0);
        return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }

    static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}
