package io.sqlxml.internal.tsql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.ColumnType;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Rows that wait in a spool. Each value comes back exactly as it went in. */
final class RowSpool {
    private static final int WINDOW = 8 << 10;

    /** The classes whose {@code toString} loses nothing, and the way back from it. */
    private static final List<Class<?>> PRINTED = List.of(
            BigDecimal.class,
            Double.class,
            Float.class,
            Boolean.class,
            UUID.class,
            LocalDate.class,
            LocalTime.class,
            OffsetTime.class,
            OffsetDateTime.class);

    private static final List<Function<String, Object>> PARSERS = List.of(
            BigDecimal::new,
            Double::valueOf,
            Float::valueOf,
            Boolean::valueOf,
            UUID::fromString,
            LocalDate::parse,
            LocalTime::parse,
            OffsetTime::parse,
            OffsetDateTime::parse);

    private static final byte NULL = -1;
    private static final byte LONG = -2;
    private static final byte TEXT = -3;
    private static final byte BYTES = -4;
    private static final byte STAMP = -5;
    private static final byte ROWS = -6;
    private static final byte UTF8 = -7;

    final List<ColumnType> types;

    private final Spool spool;
    private final List<RowSpool> referred = new ArrayList<>();
    private ByteBuffer row = ByteBuffer.allocate(256);
    private ByteBuffer window = ByteBuffer.allocate(0);
    private long windowStart;
    private int width;

    RowSpool(List<ColumnType> types, TempFolder folder) {
        this.types = types;
        this.spool = new Spool(folder);
    }

    long size() {
        return spool.size();
    }

    void add(@Nullable Object[] values) {
        width = values.length;
        row.clear().putInt(0);
        for (Object value : values) {
            put(value);
        }
        spool.write(row.putInt(0, row.position() - Integer.BYTES).array(), 0, row.position());
    }

    private void put(@Nullable Object value) {
        reserve(32);
        if (value == null) {
            row.put(NULL);
        } else if (value instanceof Long whole) {
            row.put(LONG).putLong(whole);
        } else if (value instanceof byte[] bytes) {
            putBytes(BYTES, bytes);
        } else if (value instanceof String text && !hasSurrogate(text)) {
            putBytes(UTF8, text.getBytes(UTF_8));
        } else if (value instanceof LocalDateTime stamp) {
            row.put(STAMP).putLong(stamp.toEpochSecond(ZoneOffset.UTC)).putInt(stamp.get(ChronoField.NANO_OF_SECOND));
        } else if (value instanceof NestedRows rows) {
            if (!referred.contains(rows.spool)) {
                referred.add(rows.spool);
            }
            row.put(ROWS)
                    .putInt(referred.indexOf(rows.spool))
                    .putLong(rows.start)
                    .putLong(rows.end);
        } else {
            // As UTF-16, which keeps an unpaired surrogate for the writer to find.
            String text = value.toString();
            reserve(2 * text.length() + 5);
            row.put(value instanceof String ? TEXT : (byte) PRINTED.indexOf(value.getClass()));
            row.putInt(text.length());
            for (int i = 0; i < text.length(); i++) {
                row.putChar(text.charAt(i));
            }
        }
    }

    private static boolean hasSurrogate(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                return true;
            }
        }
        return false;
    }

    private void putBytes(byte tag, byte[] bytes) {
        reserve(bytes.length + 5);
        row.put(tag).putInt(bytes.length).put(bytes);
    }

    private void reserve(int bytes) {
        if (row.remaining() < bytes) {
            row = ByteBuffer.allocate(2 * row.position() + bytes).put(row.flip());
        }
    }

    /** Hands over the rows between two sizes that the spool has had, for as long as more are wanted. */
    void read(long start, long end, Predicate<@Nullable Object[]> reader) {
        for (long at = start; at < end; ) {
            int length = see(at, Integer.BYTES).getInt();
            ByteBuffer encoded = see(at + Integer.BYTES, length);
            at += Integer.BYTES + length;
            @Nullable Object[] values = new Object[width];
            for (int i = 0; i < width; i++) {
                values[i] = take(encoded);
            }
            if (!reader.test(values)) {
                return;
            }
        }
    }

    /** The window, standing at that position. The rows of one parent mostly follow those of the one before. */
    private ByteBuffer see(long position, int length) {
        if (position < windowStart || position + length > windowStart + window.limit()) {
            windowStart = position;
            window = ByteBuffer.wrap(spool.read(position, (int) Math.max(length, Math.min(WINDOW, size() - position))));
        }
        return window.position((int) (position - windowStart));
    }

    private @Nullable Object take(ByteBuffer in) {
        byte tag = in.get();
        return switch (tag) {
            case NULL -> null;
            case LONG -> in.getLong();
            case STAMP -> LocalDateTime.ofEpochSecond(in.getLong(), in.getInt(), ZoneOffset.UTC);
            case ROWS -> new NestedRows(referred.get(in.getInt()), in.getLong(), in.getLong());
            case BYTES, UTF8 -> {
                byte[] bytes = new byte[in.getInt()];
                in.get(bytes);
                yield tag == BYTES ? bytes : new String(bytes, UTF_8);
            }
            default -> {
                char[] text = new char[in.getInt()];
                for (int i = 0; i < text.length; i++) {
                    text[i] = in.getChar();
                }
                yield tag == TEXT ? new String(text) : PARSERS.get(tag).apply(new String(text));
            }
        };
    }

    void discard() {
        spool.discard();
    }
}
