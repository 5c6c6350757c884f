package io.sqlxml.internal.io;

import io.sqlxml.internal.error.Failure;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the files of a zip archive one after another, without seeking. Reading ends with each file, and {@link #next}
 * moves on. It adds two checks that Commons Compress leaves out: each file's checksum, and that the archive has its end
 * record. Without the second, an archive that is cut between two files would pass for a whole one.
 */
final class ZipStream extends BlockInputStream {
    private static final int END_SIGNATURE = 0x06054b50;
    private static final int END_LENGTH = 22;
    private static final int LONGEST_COMMENT = 0xFFFF;

    private final TailKeepingStream source;
    private final ZipArchiveInputStream zip;
    private final CRC32 crc = new CRC32();
    private @Nullable ZipArchiveEntry entry;
    private long entries;

    ZipStream(InputStream archive) throws IOException {
        source = new TailKeepingStream(archive);
        zip = new ZipArchiveInputStream(
                new BufferedInputStream(source, 1 << 16),
                "UTF-8",
                /* useUnicodeExtraFields= */ true,
                /* allowStoredEntriesWithDataDescriptor= */ false);
        if (!next()) {
            throw Failure.data("The zip archive has no files. Send one that has.");
        }
    }

    /** The name of the current file, or null after the last. */
    @Nullable
    String name() {
        return entry == null ? null : entry.getName();
    }

    /** Moves to the next file, once the current one has been read to its end. Folders and macOS's metadata are skipped. */
    boolean next() throws IOException {
        for (ZipArchiveEntry next; (next = nextEntry()) != null; ) {
            String name = "/" + next.getName();
            if (!next.isDirectory()
                    && !name.startsWith("/__MACOSX/")
                    && !name.endsWith("/.DS_Store")
                    && !name.startsWith("/._", name.lastIndexOf('/'))) {
                return true;
            }
            if (skip(1 << 24) == 1 << 24) {
                // It is too long for metadata, and its bytes would escape maxInputBytes.
                throw new ZipException("the folder or metadata " + next.getName() + " is too long");
            }
        }
        checkEndRecord();
        return false;
    }

    private @Nullable ZipArchiveEntry nextEntry() throws IOException {
        ZipArchiveEntry previous = entry;
        // A checksum that follows the data is known only now.
        ZipArchiveEntry next = zip.getNextEntry();
        if (previous != null && previous.getCrc() != crc.getValue()) {
            throw new ZipException(previous.getName() + " has a wrong checksum");
        }
        crc.reset();
        entry = next;
        if (next != null) {
            entries++;
            if (!zip.canReadEntryData(next)) {
                throw Failure.data("The file " + Failure.quote(next.getName()) + " of the zip archive is encrypted, or"
                        + " packed in a way that cannot be streamed. Unpack it first.");
            }
        }
        return next;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        int count = entry == null ? -1 : zip.read(into, offset, length);
        if (count > 0) {
            crc.update(into, offset, count);
        }
        return count;
    }

    private void checkEndRecord() throws IOException {
        source.transferTo(OutputStream.nullOutputStream());
        ByteBuffer tail = source.tail().order(ByteOrder.LITTLE_ENDIAN);
        for (int at = tail.limit() - END_LENGTH; at >= 0; at--) {
            if (tail.getInt(at) == END_SIGNATURE && at + END_LENGTH + tail.getChar(at + 20) <= tail.limit()) {
                // Zip64 puts the highest number here, and the real one in a record of its own.
                int listed = tail.getChar(at + 10);
                long directoryEnd =
                        Integer.toUnsignedLong(tail.getInt(at + 12)) + Integer.toUnsignedLong(tail.getInt(at + 16));
                boolean zip64 = at >= 20 && tail.getInt(at - 20) == 0x07064b50;
                if ((listed != 0xFFFF && listed != (entries & 0xFFFF))
                        || (!zip64 && directoryEnd != source.length - tail.limit() + at)) {
                    throw new ZipException("its directory does not match its files");
                }
                return;
            }
        }
        throw new EOFException("its directory is incomplete");
    }

    /** Keeps the last bytes that were read, among which the archive's end record has to be. */
    private static final class TailKeepingStream extends BlockInputStream {
        private final InputStream source;
        private final byte[] ring = new byte[20 + END_LENGTH + LONGEST_COMMENT];
        private long length;

        TailKeepingStream(InputStream source) {
            this.source = source;
        }

        @Override
        public int read(byte[] into, int offset, int wanted) throws IOException {
            int at = (int) (length % ring.length);
            int count = source.read(ring, at, Math.min(wanted, ring.length - at));
            if (count > 0) {
                System.arraycopy(ring, at, into, offset, count);
                length += count;
            }
            return count;
        }

        ByteBuffer tail() {
            int at = (int) (length % ring.length);
            return ByteBuffer.allocate(ring.length)
                    .put(ring, at, length < ring.length ? 0 : ring.length - at)
                    .put(ring, 0, at)
                    .flip();
        }
    }
}
