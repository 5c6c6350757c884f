package io.sqlxml.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes an input in the encoding of its byte order mark or XML declaration, and fails on an invalid byte. It delivers
 * the text before that byte first, so that a parser can report the line. Reading throws only {@link Failure}.
 */
public final class DecodingReader extends Reader {
    /** The lowest code point that UTF-8 may write in that many bytes. Anything lower is an overlong encoding. */
    private static final int[] MIN_CODE_POINT = {0, 0, 0x80, 0x800, 0x10000};

    private final Input input;
    private DetectedEncoding encoding;
    private CharsetDecoder decoder;
    private ByteBuffer bytes;
    private boolean ended;

    public DecodingReader(Input input) {
        this.input = input;
        try {
            this.encoding = DetectedEncoding.of(input);
        } catch (Failure failure) {
            throw failure.atLine(1);
        }
        this.decoder = encoding.charset().newDecoder();
        this.bytes = ByteBuffer.allocate(input.isSmall() ? 2048 : 1 << 16).flip();
        input.read(new byte[encoding.markLength()], 0, encoding.markLength());
    }

    /** The whole text, for definitions and single values. It is bounded by {@code maxValueLength}. */
    public static String readAll(Input input) {
        DecodingReader reader = new DecodingReader(input);
        // Joining pieces copies the text once, whereas a StringBuilder would need three times its size.
        List<String> pieces = new ArrayList<>();
        long length = 0;
        char[] chars = new char[4096];
        try {
            for (int count; (count = reader.read(chars, 0, chars.length)) >= 0; ) {
                length += count;
                input.limits().checkValueLength(length);
                pieces.add(new String(chars, 0, count));
            }
        } catch (Failure failure) {
            throw failure.atLine(1
                    + pieces.stream()
                            .flatMapToInt(String::chars)
                            .filter(c -> c == '\n')
                            .count());
        }
        return String.join("", pieces);
    }

    /**
     * Follows the XML declaration of a further document in the same input. Returns whether its encoding is another. If
     * so, the unread characters are turned back into bytes and will be delivered again, so the caller must drop them.
     *
     * @param declared the encoding that the declaration names, if any
     * @param unread the characters after the declaration that this reader has delivered already
     */
    public boolean changeEncoding(@Nullable String declared, CharBuffer unread) {
        Charset before = encoding.charset();
        if (input.isDecoded() || !before.canEncode() || before.encode("<").remaining() > 1) {
            return false;
        }
        DetectedEncoding next = DetectedEncoding.ofDeclaration(declared, input);
        if (next.charset().equals(before)) {
            return false;
        }
        ByteBuffer again = before.encode(unread);
        bytes = ByteBuffer.allocate(Math.max(bytes.capacity(), again.remaining() + bytes.remaining()))
                .put(again)
                .put(bytes)
                .flip();
        encoding = next;
        decoder = next.charset().newDecoder();
        return true;
    }

    /** Needs room for two characters, since a surrogate pair is never split. */
    @Override
    public int read(char[] into, int offset, int length) {
        CharBuffer chars = CharBuffer.wrap(into, offset, length);
        while (true) {
            if (encoding.charset().equals(UTF_8)) {
                chars.position(decodeCommonUtf8(into, offset, offset + length));
            }
            CoderResult result = decoder.decode(bytes, chars, ended);
            if (chars.position() > offset || result.isOverflow()) {
                return chars.position() - offset;
            }
            if (result.isError()) {
                throw undecodable(result.length());
            }
            if (ended) {
                return -1;
            }
            bytes.compact();
            int count = input.read(bytes.array(), bytes.position(), bytes.remaining());
            ended = count < 0;
            bytes.position(bytes.position() + Math.max(0, count)).flip();
        }
    }

    /**
     * A fast path for UTF-8. It stops at the first incomplete or invalid sequence, which it leaves to the JDK's
     * decoder. That decoder drops out of its own fast loop at the first non-ASCII byte, and would take a sixth of a
     * load's time.
     */
    private int decodeCommonUtf8(char[] into, int start, int end) {
        byte[] source = bytes.array();
        int from = bytes.position();
        int limit = bytes.limit();
        int to = start;
        while (true) {
            int run = 0;
            for (int most = Math.min(limit - from, end - to); run < most && source[from + run] >= 0; run++) {
                into[to + run] = (char) source[from + run];
            }
            from += run;
            to += run;
            if (limit - from < 4 || end - to < 2) {
                break;
            }
            int length = Integer.numberOfLeadingZeros(~source[from] << 24);
            int point = source[from] & (0x7F >> Math.min(length, 7));
            for (int i = 1; i < Math.min(length, 4); i++) {
                point = (source[from + i] & 0xC0) == 0x80 ? (point << 6) | (source[from + i] & 0x3F) : -1;
            }
            if (length < 2
                    || length > 4
                    || point < MIN_CODE_POINT[length]
                    || point > Character.MAX_CODE_POINT
                    || (point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
                break;
            }
            from += length;
            to += Character.toChars(point, into, to);
        }
        bytes.position(from);
        return to;
    }

    private Failure undecodable(int length) {
        String bad =
                HexFormat.of().withUpperCase().formatHex(bytes.array(), bytes.position(), bytes.position() + length);
        return Failure.data("The bytes " + Failure.sensitive("0x" + bad) + " at offset "
                + (input.position() - bytes.remaining()) + " do not fit the encoding " + encoding.charset() + ", which "
                + encoding.evidence() + ". Save the file as UTF-8, or in XML declare its real encoding, as in "
                + "<?xml version=\"1.0\" encoding=\"windows-1252\"?>.");
    }

    @Override
    public void close() {
        // The input's stream belongs to the caller.
    }
}
