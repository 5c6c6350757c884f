package io.sqlxml.internal.xml;

import io.sqlxml.internal.io.DecodingReader;
import java.nio.CharBuffer;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Replaces each character that XML 1.0 forbids with U+FFFD, whether it is raw or a character reference. Two references to
 * the halves of a surrogate pair become the character that they mean. In a CDATA section, comment or processing
 * instruction, what looks like a reference is text and stays.
 */
final class IllegalCharacterReplacer {
    private static final Pattern REFERENCE = Pattern.compile("&#(?:x0*(\\p{XDigit}{1,7})|0*(\\d{1,8}));");
    private static final Pattern DECLARATION = Pattern.compile("<\\?xml\\s");
    private static final Map<String, String> CLOSERS = Map.of("<![CDATA[", "]]>", "<!--", "-->", "<?", "?>");

    /** Enough for two references, or any delimiter. */
    private static final int LOOKAHEAD = 64;

    private final DecodingReader source;
    private final CharBuffer ahead = CharBuffer.allocate(8192).flip();
    private @Nullable RuntimeException unreadable;
    private boolean ended;

    /** The delimiter that ends the current CDATA section, comment or processing instruction. */
    private @Nullable String closer;

    private boolean inDeclaration;
    private long replaced;

    IllegalCharacterReplacer(DecodingReader source) {
        this.source = source;
    }

    long replaced() {
        return replaced;
    }

    /**
     * Needs room for {@link #LOOKAHEAD} characters. It stops after an XML declaration, so that the text after it is
     * still unchanged if it has to be decoded again in another encoding.
     */
    int read(char[] into, int offset, int length) {
        fill();
        CharBuffer out = CharBuffer.wrap(into, offset, length);
        int reserve = ended ? 0 : LOOKAHEAD;
        while (ahead.remaining() > reserve && out.remaining() >= Math.min(length, LOOKAHEAD)) {
            char c = ahead.get(ahead.position());
            if (closer != null && c == closer.charAt(0) && copyIfNext(closer, out)) {
                closer = null;
                if (inDeclaration) {
                    break;
                }
            } else if (closer != null || !((c == '<' && copyOpener(out)) || (c == '&' && replaceReference(out)))) {
                ahead.get();
                out.put(Character.isSurrogate(c) || isLegal(c) ? c : replacement());
            }
        }
        if (out.position() == offset && unreadable != null) {
            throw unreadable;
        }
        return out.position() == offset ? -1 : out.position() - offset;
    }

    /** A failure of the source is held back until the text before it has been delivered. */
    private void fill() {
        while (!ended && ahead.remaining() <= LOOKAHEAD) {
            ahead.compact();
            int count = -1;
            try {
                count = source.read(ahead.array(), ahead.position(), ahead.remaining());
            } catch (RuntimeException e) {
                unreadable = e;
            }
            ended = count < 0;
            ahead.position(ahead.position() + Math.max(0, count)).flip();
        }
    }

    /** See {@link DecodingReader#changeEncoding}. */
    boolean changeEncoding(@Nullable String declared, CharBuffer unread) {
        CharBuffer all = CharBuffer.allocate(unread.remaining() + ahead.remaining());
        if (!source.changeEncoding(
                declared, all.put(unread).put(ahead.duplicate()).flip())) {
            return false;
        }
        ahead.limit(0);
        ended = false;
        unreadable = null;
        return true;
    }

    private boolean copyOpener(CharBuffer out) {
        char second = ahead.remaining() > 1 ? ahead.charAt(1) : ' ';
        if (second == '!' || second == '?') {
            inDeclaration = DECLARATION.matcher(ahead).lookingAt();
            for (Map.Entry<String, String> delimiters : CLOSERS.entrySet()) {
                if (copyIfNext(delimiters.getKey(), out)) {
                    closer = delimiters.getValue();
                    return true;
                }
            }
        }
        return false;
    }

    private boolean copyIfNext(String delimiter, CharBuffer out) {
        if (ahead.remaining() < delimiter.length()
                || !delimiter.contentEquals(ahead.subSequence(0, delimiter.length()))) {
            return false;
        }
        ahead.position(ahead.position() + delimiter.length());
        out.put(delimiter);
        return true;
    }

    private boolean replaceReference(CharBuffer out) {
        Matcher reference = REFERENCE.matcher(ahead);
        if (!reference.lookingAt() || isLegal(codePoint(reference))) {
            return false;
        }
        int first = codePoint(reference);
        int end = reference.end();
        boolean high = first >= Character.MIN_HIGH_SURROGATE && first <= Character.MAX_HIGH_SURROGATE;
        int second = high && reference.region(end, ahead.remaining()).lookingAt() ? codePoint(reference) : 0;
        if (second >= Character.MIN_LOW_SURROGATE && second <= Character.MAX_LOW_SURROGATE) {
            out.put((char) first).put((char) second);
            end = reference.end();
        } else {
            out.put(replacement());
        }
        ahead.position(ahead.position() + end);
        return true;
    }

    private static int codePoint(Matcher reference) {
        return reference.group(1) != null
                ? Integer.parseInt(reference.group(1), 16)
                : Integer.parseInt(reference.group(2));
    }

    private static boolean isLegal(int c) {
        return Character.isValidCodePoint(c) && XmlEscaper.isLegal(c);
    }

    private char replacement() {
        replaced++;
        return '\uFFFD';
    }
}
