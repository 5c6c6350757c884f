package io.sqlxml.internal.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Decompresses the members of a gzip file (RFC 1952). Only zero padding may follow the last. The JDK's GZIPInputStream
 * reports a normal end if a later member has a damaged or incomplete header, or is slow to arrive.
 */
final class GzipStream extends BlockInputStream {
    private static final int HEADER_CRC = 2;
    private static final int EXTRA = 4;
    private static final int NAME = 8;
    private static final int COMMENT = 16;
    private static final int RESERVED = 0xE0;

    private final InputStream source;
    private final Inflater inflater = new Inflater(true);
    private final CRC32 crc = new CRC32();
    private final byte[] buffer = new byte[1 << 16];
    private int position;
    private int limit;
    private boolean inMember;
    private boolean ended;

    GzipStream(InputStream source) {
        this.source = source;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        while (length > 0 && !ended) {
            if (!inMember) {
                startMember();
            } else if (inflater.finished()) {
                endMember();
            } else {
                int count = inflate(into, offset, length);
                if (count > 0) {
                    crc.update(into, offset, count);
                    return count;
                }
            }
        }
        return length == 0 ? 0 : -1;
    }

    private int inflate(byte[] into, int offset, int length) throws IOException {
        require();
        inflater.setInput(buffer, position, limit - position);
        try {
            int count = inflater.inflate(into, offset, length);
            position = limit - inflater.getRemaining();
            return count;
        } catch (DataFormatException e) {
            throw new ZipException(e.getMessage());
        }
    }

    private void startMember() throws IOException {
        boolean padded = false;
        for (; hasMore() && buffer[position] == 0; position++) {
            padded = true;
        }
        if (position == limit) {
            ended = true;
            inflater.end();
            return;
        }
        crc.reset();
        if (padded || headerByte() != 0x1F || headerByte() != 0x8B || headerByte() != 8) {
            throw new ZipException("other data follows a member");
        }
        readHeader(headerByte());
        crc.reset();
        inflater.reset();
        inMember = true;
    }

    private void readHeader(int flags) throws IOException {
        if ((flags & RESERVED) != 0) {
            throw new ZipException("a header has unknown flags");
        }
        // The time, the compression level and the operating system.
        skipHeaderBytes(6);
        if ((flags & EXTRA) != 0) {
            skipHeaderBytes(headerByte() | (headerByte() << 8));
        }
        for (int texts = Integer.bitCount(flags & (NAME | COMMENT)); texts > 0; ) {
            texts -= headerByte() == 0 ? 1 : 0;
        }
        if ((flags & HEADER_CRC) != 0 && number(2) != (crc.getValue() & 0xFFFF)) {
            throw new ZipException("a header has a wrong checksum");
        }
    }

    private void endMember() throws IOException {
        if (number(4) != crc.getValue() || number(4) != (inflater.getBytesWritten() & 0xFFFFFFFFL)) {
            throw new ZipException("a member has a wrong checksum or length");
        }
        inMember = false;
    }

    private void skipHeaderBytes(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            headerByte();
        }
    }

    private int headerByte() throws IOException {
        int value = (int) number(1);
        crc.update(value);
        return value;
    }

    /** Reads a little-endian number of that many bytes. */
    private long number(int bytes) throws IOException {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            require();
            value |= (buffer[position++] & 0xFFL) << (8 * i);
        }
        return value;
    }

    private void require() throws IOException {
        if (!hasMore()) {
            throw new EOFException("a member is incomplete");
        }
    }

    private boolean hasMore() throws IOException {
        while (position == limit) {
            int count = source.read(buffer);
            if (count < 0) {
                return false;
            }
            position = 0;
            limit = count;
        }
        return true;
    }
}
