package io.sqlxml.internal.jdbc.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** A byte array with a position: it grows when written, and packs numbers in as few bytes as they need. */
final class PackedBytes {
    private byte[] array;
    private int at;

    PackedBytes(byte[] array) {
        this.array = array;
    }

    boolean isAtEnd() {
        return at == array.length;
    }

    /** Gives what has been written, and starts afresh. */
    byte[] take() {
        byte[] written = Arrays.copyOf(array, at);
        array = array.length > Chunk.STAGED ? new byte[Chunk.STAGED] : array;
        at = 0;
        return written;
    }

    private void makeRoom(int more) {
        if (at + more > array.length) {
            array = Arrays.copyOf(array, at + more + Math.min(at, Chunk.STAGED));
        }
    }

    /** Seven bits a byte, with the sign moved to the lowest bit. */
    PackedBytes put(long number) {
        makeRoom(10);
        long rest = (number << 1) ^ (number >> 63);
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            array[at++] = (byte) (rest | 0x80);
        }
        array[at++] = (byte) rest;
        return this;
    }

    PackedBytes put(byte[] bytes) {
        put(bytes.length).makeRoom(bytes.length);
        System.arraycopy(bytes, 0, array, at, bytes.length);
        at += bytes.length;
        return this;
    }

    long getLong() {
        long bits = 0;
        for (int shift = 0; ; shift += 7) {
            byte part = array[at++];
            bits |= (part & 0x7FL) << shift;
            if (part >= 0) {
                return (bits >>> 1) ^ -(bits & 1);
            }
        }
    }

    int getInt() {
        return (int) getLong();
    }

    byte[] getBytes() {
        int length = getInt();
        at += length;
        return Arrays.copyOfRange(array, at - length, at);
    }

    String getText() {
        int length = getInt();
        at += length;
        return new String(array, at - length, length, UTF_8);
    }
}
