package io.sqlxml.internal.io;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The names of a zip archive's files, for error messages. The database may refuse a row after the reader has moved on to
 * another file, so a row's position holds the file's number as well as its line. Thread-safe.
 */
public final class EntryNames {
    /** Later files are called by their number, so that memory does not grow with the archive. */
    private static final int MAX_NAMES = 10_000;

    private static final int MAX_NAME_LENGTH = 200;

    private final List<String> names = new ArrayList<>();
    private volatile long count;
    private volatile @Nullable String current;

    synchronized void add(String name) {
        String shown =
                name.length() <= MAX_NAME_LENGTH ? name : "..." + name.substring(name.length() - MAX_NAME_LENGTH);
        current = shown;
        if (names.size() < MAX_NAMES) {
            names.add(shown);
        }
        count = count + 1;
    }

    /** The name of the file that is being read, or null if the input is not an archive. */
    public @Nullable String current() {
        return current;
    }

    /** The position of a line of the current file. If the input is not an archive, that is the line itself. */
    public long positionOf(long line) {
        return (count << Integer.SIZE) | line;
    }

    public long lineAt(long position) {
        return count == 0 ? position : Integer.toUnsignedLong((int) position);
    }

    public synchronized @Nullable String nameAt(long position) {
        long number = position >>> Integer.SIZE;
        if (number == count || count == 0) {
            return current;
        }
        return number <= names.size() ? names.get((int) number - 1) : "file " + number + " of the archive";
    }
}
