package io.sqlxml.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.StringReader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of a message or resource. This stream decompresses, counts bytes, enforces {@code maxInputBytes}, and
 * computes a digest on request. Reading throws only {@link Failure}. The caller closes the underlying stream.
 *
 * <p>A zip archive must have exactly one file, unless it is read through {@link #nextDocument}.
 */
public final class Input extends BlockInputStream {
    private static final int SMALL = 64 << 10;

    private final InputStream rest;
    private final @Nullable Compression compression;
    private final @Nullable ZipStream zip;
    private final EntryNames entries = new EntryNames();
    private final boolean decoded;
    private final Limits limits;

    /** The first bytes of the content, or of the archive's current file. */
    private byte[] head;

    private long headPosition;
    private boolean byDocument;
    private long expandedLength;
    private @Nullable Charset assumed;
    private @Nullable MessageDigest digest;
    private volatile long position;

    private Input(InputStream source, boolean decoded, Limits limits) {
        this.decoded = decoded;
        this.limits = limits;
        InputStream guarded = new SourceStream(source);
        byte[] start = readHead(guarded, null);
        compression = decoded ? null : Compression.of(start);
        if (compression == null) {
            rest = guarded;
            head = start;
        } else {
            InputStream whole = start.length < SMALL
                    ? new ByteArrayInputStream(start)
                    : new SequenceInputStream(new ByteArrayInputStream(start), guarded);
            try {
                rest = compression.open(whole);
            } catch (IOException | RuntimeException e) {
                throw damaged(e, compression);
            }
            head = readHead(rest, compression);
        }
        zip = compression == Compression.ZIP ? (ZipStream) rest : null;
    }

    private static byte[] readHead(InputStream stream, @Nullable Compression compression) {
        try {
            return stream.readNBytes(SMALL);
        } catch (IOException | RuntimeException e) {
            throw damaged(e, compression);
        }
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
        return head.length < SMALL && zip == null;
    }

    /** Goes back to the start of a small input. */
    public void rewind() {
        if (position > (zip == null ? head.length : 0)) {
            throw new IllegalStateException("Only a small input can be read again");
        }
        position = 0;
        digest = null;
        byDocument = false;
        expandedLength = 0;
    }

    /**
     * Moves to the first document, and then to each further one. Each file of a zip archive is one, and any other input
     * has just one. Reading ends with the current document.
     */
    public boolean nextDocument() {
        if (byDocument) {
            if (zip == null) {
                return false;
            }
            skipRest();
            if (!nextFile(zip)) {
                return false;
            }
            head = readHead(zip, compression);
            headPosition = position;
        }
        byDocument = true;
        if (zip != null) {
            entries.add(requireNonNull(zip.name()));
        }
        return true;
    }

    private boolean nextFile(ZipStream archive) {
        try {
            return archive.name() != null && archive.next();
        } catch (IOException | RuntimeException e) {
            throw damaged(e, compression);
        }
    }

    public EntryNames entries() {
        return entries;
    }

    /** Fails if the content is itself compressed or an archive, and names its format. */
    public void refuseUnreadableArchive() {
        // XML never begins like an archive, and most does begin with a tag.
        Compression format = decoded || head.length == 0 || head[0] == '<' ? null : Compression.of(head);
        if (format != null) {
            throw Failure.data("The input is in the format " + format
                    + ". Unpack it first: only one layer of gzip, bzip2, xz or zip is read.");
        }
    }

    /** Counts text that an entity adds to the input against {@code maxInputBytes}. */
    public void countExpansion(int length) {
        expandedLength += length;
        checkLength(position);
    }

    private void checkLength(long read) {
        if (read + expandedLength > limits.maxInputBytes()) {
            throw Limits.exceeded("The input has more bytes than", "maxInputBytes", limits.maxInputBytes());
        }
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
        while (nextDocument()) {
            // Moving on reads the document before, which feeds the digest.
        }
        skipRest();
        return Sha256.soFar(requireNonNull(digest));
    }

    private void skipRest() {
        byte[] scratch = new byte[8192];
        while (read(scratch, 0, scratch.length) >= 0) {
            // The bytes are counted and digested.
        }
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        long at = position;
        int count;
        if (at - headPosition < head.length) {
            count = (int) Math.min(length, head.length - (at - headPosition));
            System.arraycopy(head, (int) (at - headPosition), into, offset, count);
        } else {
            try {
                count = head.length < SMALL ? -1 : rest.read(into, offset, length);
            } catch (IOException | RuntimeException e) {
                throw damaged(e, compression);
            }
        }
        if (count > 0) {
            position = at + count;
            checkLength(at + count);
            if (digest != null) {
                digest.update(into, offset, count);
            }
        } else if (count < 0 && length > 0 && zip != null && !byDocument && nextFile(zip)) {
            throw Failure.data("The zip archive has more than one file, and only a load of XML reads several."
                    + " Send the files one by one.");
        }
        return count;
    }

    /** A decompressor may answer damaged data with any exception. Those of the source are failures already. */
    private static RuntimeException damaged(Exception e, @Nullable Compression compression) {
        if (e instanceof RuntimeException unchecked && (e instanceof Failure || compression == null)) {
            return unchecked;
        }
        if (e.getClass().getSimpleName().equals("MemoryLimitException")) {
            return Failure.data("The xz data needs more than half of the heap (" + e.getMessage()
                            + "). Raise -Xmx, or unpack it first.")
                    .causedBy(e)
                    .fatal();
        }
        return Failure.data("The " + compression + " data is damaged or ends early ("
                        + Objects.requireNonNullElse(e.getMessage(), "it is incomplete") + "). Send it again.")
                .causedBy(e)
                .fatal();
    }

    /** Reports the source's errors itself, so that they are not mistaken for damaged data. It is never closed. */
    private static final class SourceStream extends BlockInputStream {
        private final InputStream source;

        SourceStream(InputStream source) {
            this.source = source;
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            try {
                return source.read(into, offset, length);
            } catch (CharacterCodingException e) {
                throw Failure.data("The text holds half of a surrogate pair, which is no character. Repair it.")
                        .causedBy(e);
            } catch (IOException e) {
                throw Failure.environment("The input could not be read to its end: " + e)
                        .causedBy(e);
            }
        }
    }
}
