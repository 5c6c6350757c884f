package io.sqlxml.internal.forxml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.xml.MarkupScanner;
import io.sqlxml.internal.xml.MarkupScanner.MarkupToken;
import java.io.ByteArrayOutputStream;

/**
 * Scans a range of UTF-8 markup in a spool, token by token. Each scanner has its own buffer, so several can read the
 * same spool at different positions.
 */
final class SpoolScanner {
    private static final int WINDOW = 16 << 10;
    private static final int LOOK_BACK = 1 << 10;

    private final Spool spool;
    private final long limit;
    private final byte[] window;
    private long windowStart;
    private int windowLength;
    private MarkupScanner scanner;

    SpoolScanner(Spool spool, long from, long limit) {
        this.spool = spool;
        this.limit = limit;
        window = new byte[(int) Math.min(WINDOW, limit - from + LOOK_BACK + 1)];
        scanner = new MarkupScanner(this::at, from, limit);
    }

    private int at(long position) {
        if (position < windowStart || position >= windowStart + windowLength) {
            windowStart = Math.max(0, position - LOOK_BACK);
            windowLength = 0;
            while (windowStart + windowLength <= position) {
                int count = spool.read(windowStart + windowLength, window, windowLength, window.length - windowLength);
                if (count < 0) {
                    throw Failure.environment("The result has been discarded.");
                }
                windowLength += count;
            }
        }
        return window[(int) (position - windowStart)];
    }

    void moveTo(long position) {
        scanner = new MarkupScanner(this::at, position, limit);
    }

    MarkupToken next() {
        return scanner.next();
    }

    long start() {
        return scanner.start();
    }

    long end() {
        return scanner.end();
    }

    /** Moves from a start tag to the matching end tag, and returns whether the element has child elements. */
    boolean skipElement() {
        boolean children = false;
        for (int open = 1; open > 0; ) {
            MarkupToken token = next();
            children |= token == MarkupToken.START || token == MarkupToken.EMPTY;
            open += token == MarkupToken.START ? 1 : token == MarkupToken.END || token == MarkupToken.FINISHED ? -1 : 0;
        }
        return children;
    }

    String token() {
        return text(start(), end());
    }

    String text(long from, long to) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (long position = from; position < to; position++) {
            bytes.write(at(position));
        }
        return bytes.toString(UTF_8);
    }

    void copy(long from, long to, Spool target) {
        for (long position = from; position < to; ) {
            int first = at(position);
            int offset = (int) (position - windowStart);
            int count = (int) Math.min(to - position, windowLength - offset);
            target.write(first);
            target.write(window, offset + 1, count - 1);
            position += count;
        }
    }
}
