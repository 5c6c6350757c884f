package io.sqlxml.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A growable byte array with a position, which writes and reads variable-length integers and byte strings. */
public final class PackedBytes {
    /** The most room that the array keeps beyond its content, so that one large value does not double it. */
    private static final int MAX_SPARE = 128 << 10;

    private static final int SHORT_TEXT = 32;

    private byte[] array;
    private int at;

    public PackedBytes(byte[] array) {
        this.array = array;
    }

    public int position() {
        return at;
    }

    public void moveTo(int position) {
        at = position;
    }

    public boolean isAtEnd() {
        return at == array.length;
    }

    /** Returns what has been written, and empties the buffer. */
    public byte[] take() {
        byte[] written = Arrays.copyOf(array, at);
        clear();
        return written;
    }

    /** Appends what has been written to a spool, and empties the buffer. */
    public void drainTo(Spool spool) {
        spool.write(array, 0, at);
        clear();
    }

    private void clear() {
        array = array.length > MAX_SPARE ? new byte[MAX_SPARE] : array;
        at = 0;
    }

    private void makeRoom(int more) {
        if (at + more > array.length) {
            array = Arrays.copyOf(array, at + more + Math.min(at, MAX_SPARE));
        }
    }

    /** Writes a zigzag varint: seven bits to a byte, with the sign in the lowest bit. */
    public PackedBytes put(long number) {
        makeRoom(10);
        long rest = (number << 1) ^ (number >> 63);
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            array[at++] = (byte) (rest | 0x80);
        }
        array[at++] = (byte) rest;
        return this;
    }

    public PackedBytes put(byte[] bytes) {
        put(bytes.length).makeRoom(bytes.length);
        System.arraycopy(bytes, 0, array, at, bytes.length);
        at += bytes.length;
        return this;
    }

    /**
     * Writes text as UTF-8 bytes with their length. Short ASCII text, the commonest kind, is copied without a temporary
     * array.
     */
    public PackedBytes put(String text) {
        int length = text.length();
        if (length <= SHORT_TEXT) {
            int start = at;
            put(length).makeRoom(length);
            int bits = 0;
            for (int i = 0; i < length; i++) {
                char c = text.charAt(i);
                bits |= c;
                array[at + i] = (byte) c;
            }
            if (bits < 0x80) {
                at += length;
                return this;
            }
            at = start;
        }
        return put(text.getBytes(UTF_8));
    }

    public long getLong() {
        long bits = 0;
        for (int shift = 0; ; shift += 7) {
            byte part = array[at++];
            bits |= (part & 0x7FL) << shift;
            if (part >= 0) {
                return (bits >>> 1) ^ -(bits & 1);
            }
        }
    }

    public int getInt() {
        return (int) getLong();
    }

    public byte[] getBytes() {
        int length = getInt();
        at += length;
        return Arrays.copyOfRange(array, at - length, at);
    }

    public String getText() {
        int length = getInt();
        at += length;
        return new String(array, at - length, length, UTF_8);
    }
}
