package io.sqlxml.internal.xml;

import io.sqlxml.internal.error.Failure;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Encodes characters as UTF-8 into a buffer, and escapes them as their place in the document requires. */
final class XmlEscaper {
    private static final int FIRST_BUFFER = 512;
    private static final int LARGEST_BUFFER = 32 << 10;

    /** Where a character stands. */
    @SuppressWarnings("ImmutableEnumChecker") // The table is filled once and never handed out.
    enum Place {
        TEXT("&<>\r"),
        ATTRIBUTE("&<>\"\t\n\r"),
        /** Text or an attribute's value that is escaped already. */
        ESCAPED(""),
        /** Inside a CDATA section, where a parser would take a carriage return for a line feed. */
        CDATA("\r"),
        /** The same, in markup that is copied as it is. */
        COPIED_CDATA(""),
        /** A name, comment or instruction, where a reference means nothing. */
        LITERAL("");

        private final boolean[] plain = new boolean[128];

        Place(String escaped) {
            for (char c = 0; c < plain.length; c++) {
                plain[c] = isLegal(c) && escaped.indexOf(c) < 0;
            }
        }
    }

    private final OutputStream out;
    private final IllegalCharacters illegal;
    private final @Nullable CharsetEncoder repertoire;
    private final Consumer<Failure> reject;
    private byte[] buffer = new byte[FIRST_BUFFER];
    private int used;
    private long flushed;

    /** {@code reject} is told of a character that cannot be written. If it returns, U+FFFD takes its place. */
    XmlEscaper(OutputStream out, IllegalCharacters illegal, Charset charset, Consumer<Failure> reject) {
        this.reject = reject;
        this.out = out;
        this.illegal = illegal;
        this.repertoire = charset.name().contains("UTF-") ? null : charset.newEncoder();
    }

    static boolean isLegal(int c) {
        return c < 0x20 ? c == '\t' || c == '\n' || c == '\r' : c < 0xD800 || (c >= 0xE000 && c < 0xFFFE) || c > 0xFFFF;
    }

    void put(int unit) {
        if (used == buffer.length) {
            makeRoom();
        }
        buffer[used++] = (byte) unit;
    }

    void put(String literal) {
        put(literal, 0, literal.length(), Place.LITERAL);
    }

    void put(String text, int from, int to, Place place) {
        boolean[] plain = place.plain;
        int at = from;
        while (at < to) {
            if (used == buffer.length) {
                makeRoom();
            }
            byte[] bytes = buffer;
            int filled = used;
            int stop = at + Math.min(to - at, bytes.length - filled);
            for (char c; at < stop && (c = text.charAt(at)) < 128 && plain[c]; at++) {
                bytes[filled++] = (byte) c;
            }
            used = filled;
            if (at < stop) {
                int c = text.codePointAt(at);
                special(c, place);
                at += Character.charCount(c);
            }
        }
    }

    private void special(int c, Place place) {
        if (!isLegal(c)) {
            illegal(c, place);
        } else if (c < 128) {
            switch (c) {
                case '&' -> put("&amp;");
                case '<' -> put("&lt;");
                case '>' -> put("&gt;");
                case '"' -> put("&quot;");
                default -> reference(c, place);
            }
        } else if (repertoire == null || repertoire.canEncode(Character.toString(c))) {
            encode(c);
        } else if (place == Place.LITERAL) {
            reject.accept(Failure.data("The charset " + repertoire.charset() + " cannot hold the character " + hex(c)
                    + ", and no reference can stand in a name, comment or instruction. Choose another charset."));
            encode(0xFFFD);
        } else {
            reference(c, place);
        }
    }

    private void illegal(int c, Place place) {
        if (illegal == IllegalCharacters.REPLACE) {
            special(0xFFFD, place);
        } else if (illegal == IllegalCharacters.REFERENCE && place != Place.LITERAL) {
            reference(c, place);
        } else {
            reject.accept(Failure.data(
                    "XML does not allow the character " + hex(c) + ". Remove it, or set illegalCharacters to "
                            + (place == Place.LITERAL ? "replace." : "replace or reference.")));
            // The failed element is not delivered, but it may have to be marked by this very value.
            if (place == Place.LITERAL) {
                encode(0xFFFD);
            } else {
                reference(c, place);
            }
        }
    }

    private static String hex(int c) {
        return String.format(Locale.ROOT, "0x%04X", c);
    }

    private void reference(int c, Place place) {
        boolean inSection = place == Place.CDATA || place == Place.COPIED_CDATA;
        put(inSection ? "]]>&#x" : "&#x");
        for (int shift = Math.max(4, (31 - Integer.numberOfLeadingZeros(c)) & ~3); shift >= 0; shift -= 4) {
            put("0123456789ABCDEF".charAt((c >> shift) & 15));
        }
        put(inSection ? ";<![CDATA[" : ";");
    }

    private void encode(int c) {
        if (c < 0x800) {
            put(0xC0 | (c >> 6));
        } else {
            if (c < 0x10000) {
                put(0xE0 | (c >> 12));
            } else {
                put(0xF0 | (c >> 18));
                put(0x80 | ((c >> 12) & 0x3F));
            }
            put(0x80 | ((c >> 6) & 0x3F));
        }
        put(0x80 | (c & 0x3F));
    }

    private void makeRoom() {
        if (buffer.length < LARGEST_BUFFER) {
            buffer = Arrays.copyOf(buffer, buffer.length * 4);
        } else {
            flush();
        }
    }

    long position() {
        return flushed + used;
    }

    void flush() {
        try {
            out.write(buffer, 0, used);
            flushed += used;
            used = 0;
            out.flush();
        } catch (IOException e) {
            throw Failure.environment("The XML could not be written: " + e).causedBy(e);
        }
    }
}
