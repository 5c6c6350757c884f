package io.sqlxml.internal.bcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.BadValueException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** A stretch of each record: counted by a prefix, of a fixed length, or else ended by its terminator. Immutable. */
final class FormatField {
    static final int NOT_FIXED = -1;

    enum Content {
        CHAR("Char"),
        NCHAR("NChar"),
        NATIVE("Native");

        final String word;

        Content(String word) {
            this.word = word;
        }
    }

    final String id;
    final Content content;

    /** The bytes of the count before the value, or 0. */
    final int prefix;

    final int length;

    /** 0 for no bound. */
    final int maxLength;

    /** Without escapes. After a counted or fixed value it is not searched for, but has to follow. */
    final String terminatorText;

    final byte[] terminator;
    final FieldEncoding encoding;

    FormatField(
            String id, Content content, int prefix, int length, int maxLength, String terminatorText, Charset charset) {
        this.id = id;
        this.content = content;
        this.prefix = prefix;
        this.length = length;
        this.maxLength = maxLength;
        this.terminatorText = terminatorText;
        encoding = FieldEncoding.of(content == Content.NCHAR ? StandardCharsets.UTF_16LE : charset);
        boolean byteByByte = encoding.unit == 2 && terminatorText.indexOf(0) >= 0;
        FieldEncoding spelling = byteByByte ? FieldEncoding.of(StandardCharsets.ISO_8859_1) : encoding;
        try {
            terminator = spelling.encode(terminatorText);
        } catch (BadValueException bad) {
            throw Failure.definition("The TERMINATOR of field " + id + " cannot be written in " + spelling.charset
                    + ". Choose another.");
        }
    }

    boolean isTerminated() {
        return prefix == 0 && length == NOT_FIXED;
    }

    boolean isText() {
        return content != Content.NATIVE;
    }

    /** The count that stands for NULL. */
    long nullCount() {
        return -1L >>> (Long.SIZE - Byte.SIZE * prefix);
    }

    /** This terminated field, for text that has been decoded and arrives as UTF-8. */
    FormatField inUtf8() {
        return new FormatField(
                id, Content.CHAR, 0, NOT_FIXED, maxLength, new String(terminator, encoding.charset), UTF_8);
    }

    /** Resolves the escapes of a terminator; {@code subject} names it in a failure. */
    static String unescape(String written, String subject) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < written.length(); i++) {
            char c = written.charAt(i);
            if (c == '\\') {
                int escape = ++i < written.length() ? "tnr0\\\"".indexOf(written.charAt(i)) : -1;
                if (escape < 0) {
                    throw Failure.definition(subject
                            + " has a backslash that begins none of \\t \\n \\r \\0 \\\\. Write \\\\ for a backslash.");
                }
                c = "\t\n\r\0\\\"".charAt(escape);
            }
            text.append(c);
        }
        return text.toString();
    }

    /** The terminator as a format file spells it. */
    String spelt() {
        return terminatorText
                .replace("\\", "\\\\")
                .replace("\t", "\\t")
                .replace("\n", "\\n")
                .replace("\r", "\\r")
                .replace("\0", "\\0");
    }
}
