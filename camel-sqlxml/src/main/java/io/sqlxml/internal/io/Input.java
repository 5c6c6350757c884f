package io.sqlxml.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a message or resource. This stream decompresses gzip, counts bytes, enforces {@code maxInputBytes}, and
 * computes a digest on request. Reading throws only {@link Failure}. The caller closes the underlying stream.
 */
public final class Input extends BlockInputStream {
    private static final int SMALL = 64 << 10;

    private final InputStream rest;
    private final boolean zipped;
    private final byte[] head;
    private final boolean decoded;
    private final Limits limits;
    private @Nullable Charset assumed;
    private @Nullable MessageDigest digest;
    private volatile long position;

    private Input(InputStream source, boolean decoded, Limits limits) {
        this.decoded = decoded;
        this.limits = limits;
        boolean gzip = false;
        try {
            PushbackInputStream start = new PushbackInputStream(source, 3);
            byte[] magic = start.readNBytes(3);
            start.unread(magic);
            gzip = !decoded && Arrays.equals(magic, new byte[] {0x1F, (byte) 0x8B, 8});
            rest = gzip ? new GzipStream(start) : start;
            head = rest.readNBytes(SMALL);
        } catch (IOException e) {
            throw unreadable(e, gzip);
        }
        zipped = gzip;
    }

    public static Input ofBytes(InputStream bytes, Limits limits) {
        return new Input(bytes, false, limits);
    }

    /** Text that is already decoded. It is read as UTF-8, whatever an XML declaration in it says. */
    public static Input ofText(Reader text, Limits limits) {
        return ofEncodedText(encode(text), limits);
    }

    /** Text as the bytes that {@link #ofEncodedText} takes. */
    public static InputStream encode(Reader text) {
        return new Utf8EncodingStream(text);
    }

    /** The same as {@link #ofText}, for text that has passed through {@link #encode}. */
    public static Input ofEncodedText(InputStream utf8, Limits limits) {
        return new Input(utf8, true, limits);
    }

    public static Input ofText(String text, Limits limits) {
        return ofText(new StringReader(text), limits);
    }

    /** Names the encoding of bytes that have neither a byte order mark nor a declaration. */
    public Input assuming(@Nullable Charset charset) {
        assumed = charset;
        return this;
    }

    public Limits limits() {
        return limits;
    }

    /** Whether the content came as text, and so is UTF-8 here. */
    public boolean isDecoded() {
        return decoded;
    }

    Charset assumed() {
        return assumed != null ? assumed : UTF_8;
    }

    /** Whether all of the content is in memory, so that it can be {@linkplain #rewind read again}. */
    public boolean isSmall() {
        return head.length < SMALL;
    }

    /** Goes back to the start of a small input. */
    public void rewind() {
        if (position > head.length) {
            throw new IllegalStateException("Only a small input can be read again");
        }
        position = 0;
        digest = null;
    }

    /** Returns up to that many of the first bytes, without consuming them. */
    public byte[] peek(int count) {
        return Arrays.copyOf(head, Math.min(count, head.length));
    }

    /** The number of bytes read so far, after decompression. Any thread may call this. */
    public long position() {
        return position;
    }

    /** Digests all that is read from now on. */
    public void startDigest() {
        digest = Sha256.start();
    }

    /** Reads to the end, and returns the SHA-256 of all that was read since {@link #startDigest}. */
    public String finishDigest() {
        byte[] scratch = new byte[8192];
        while (read(scratch, 0, scratch.length) >= 0) {
            // Reading feeds the digest.
        }
        return Sha256.soFar(requireNonNull(digest));
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        long at = position;
        int count;
        if (at < head.length) {
            count = (int) Math.min(length, head.length - at);
            System.arraycopy(head, (int) at, into, offset, count);
        } else {
            try {
                count = isSmall() ? -1 : rest.read(into, offset, length);
            } catch (IOException e) {
                throw unreadable(e, zipped);
            }
        }
        if (count > 0) {
            position = at + count;
            if (at + count > limits.maxInputBytes()) {
                throw Limits.exceeded("The input has more bytes than", "maxInputBytes", limits.maxInputBytes());
            }
            if (digest != null) {
                digest.update(into, offset, count);
            }
        }
        return count;
    }

    private static Failure unreadable(IOException e, boolean gzip) {
        if (e instanceof CharacterCodingException) {
            return Failure.data("The text holds half of a surrogate pair, which is no character. Repair it.")
                    .causedBy(e);
        }
        if (gzip && (e instanceof ZipException || e instanceof EOFException)) {
            return Failure.data("The gzip data is damaged or ends early (" + e.getMessage() + "). Send it again.")
                    .causedBy(e);
        }
        return Failure.environment("The input could not be read to its end: " + e)
                .causedBy(e);
    }
}
