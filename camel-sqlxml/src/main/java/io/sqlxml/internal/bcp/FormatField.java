package io.sqlxml.internal.bcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.BadValueException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * A field of a bcp format file, which describes one part of each record in the data file. Its end is given by a length
 * prefix, a fixed length or a terminator. It is immutable.
 */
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

    /** The size in bytes of the length prefix, or 0 if there is none. */
    final int prefix;

    final int length;

    /** The maximum size of a value in bytes, or 0 for no limit. */
    final int maxLength;

    /**
     * The terminator, with its escapes resolved. If the field has a prefix or a fixed length, the terminator is not
     * searched for but must directly follow the value.
     */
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
        boolean byteByByte = encoding.codeUnitSize == 2 && terminatorText.indexOf(0) >= 0;
        FieldEncoding terminatorEncoding = byteByByte ? FieldEncoding.of(StandardCharsets.ISO_8859_1) : encoding;
        try {
            terminator = terminatorEncoding.encode(terminatorText);
        } catch (BadValueException bad) {
            throw Failure.definition("The TERMINATOR of field " + id + " cannot be written in "
                    + terminatorEncoding.charset + ". Choose another.");
        }
    }

    boolean isTerminated() {
        return prefix == 0 && length == NOT_FIXED;
    }

    /** Returns the terminator as the characters of the file, even if it was spelt byte by byte. */
    String terminatorChars() {
        return new String(terminator, encoding.charset);
    }

    boolean isText() {
        return content != Content.NATIVE;
    }

    /** Returns the value of the length prefix that means NULL, which has all bits set. */
    long nullCount() {
        return -1L >>> (Long.SIZE - Byte.SIZE * prefix);
    }

    /** Returns a copy of this terminated field for input that was a Java string, and so arrives as UTF-8. */
    FormatField inUtf8() {
        return new FormatField(id, Content.CHAR, 0, NOT_FIXED, maxLength, terminatorChars(), UTF_8);
    }

    /** Resolves the backslash escapes in a terminator. {@code subject} names it in the error message. */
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

    /** Returns the terminator with backslash escapes, as it is written in a format file. */
    String escapedTerminator() {
        return escape(terminatorText);
    }

    static String escape(String text) {
        return text.replace("\\", "\\\\")
                .replace("\t", "\\t")
                .replace("\n", "\\n")
                .replace("\r", "\\r")
                .replace("\0", "\\0");
    }
}
