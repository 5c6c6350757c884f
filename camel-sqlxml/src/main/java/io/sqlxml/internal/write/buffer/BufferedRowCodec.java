package io.sqlxml.internal.write.buffer;

import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.io.PackedBytes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Rows as bytes. What can still change, an open row or an unsettled key, stays an object and is written as a reference.
 * That happens only where a great many rows hang on it, so there are few.
 */
final class BufferedRowCodec {
    private static final int UNFILLED = 0;
    private static final int NULL = 1;
    private static final int LONG = 2;
    private static final int TEXT = 3;
    private static final int DECIMAL = 4;
    private static final int LONG_DECIMAL = 5;
    private static final int TIMESTAMP = 6;
    private static final int BYTES = 7;
    private static final int GENERATED = 8;
    private static final int GIVEN = 9;
    private static final int PINNED = 10;
    private static final int DATE = 11;
    private static final int BOOLEAN = 12;
    private static final int DOUBLE = 13;
    private static final int FLOAT = 14;
    private static final int GUID = 15;
    private static final int TIME = 16;
    private static final int TIME_TZ = 17;
    private static final int TIMESTAMP_TZ = 18;
    private static final int SETTLED = 19;
    private static final int OPEN_ROW = -1;

    private final List<Object> pinned = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> pinnedAt = new IdentityHashMap<>();

    void write(BufferedRow row, PackedBytes out) {
        if (row.open) {
            out.put(OPEN_ROW).put(pin(row));
            return;
        }
        out.put(row.values.length)
                .put(row.record)
                .put(row.position)
                .put(row.origin)
                .put(row.serial)
                .put(row.weight);
        for (Object value : row.values) {
            writeValue(value, out);
        }
    }

    BufferedRow read(PackedBytes in) {
        int columns = in.getInt();
        if (columns == OPEN_ROW) {
            return (BufferedRow) pinned.get(in.getInt());
        }
        BufferedRow row = new BufferedRow(new Object[columns], in.getLong(), in.getLong(), in.getInt(), in.getLong());
        row.weight = in.getInt();
        for (int i = 0; i < columns; i++) {
            int tag = in.getInt();
            row.values[i] = readValue(tag, in);
            row.hasPendingKeys |= tag == GENERATED || tag == GIVEN || tag == PINNED || tag == SETTLED;
        }
        return row;
    }

    private void writeValue(@Nullable Object value, PackedBytes out) {
        if (value instanceof Long whole) {
            out.put(LONG).put(whole);
        } else if (value instanceof String text) {
            out.put(TEXT).put(text.getBytes(UTF_8));
        } else if (value == null || value == RowValues.NULL) {
            out.put(value == null ? UNFILLED : NULL);
        } else if (value instanceof BigDecimal number && number.precision() <= 18) {
            out.put(DECIMAL)
                    .put(number.scaleByPowerOfTen(number.scale()).longValue())
                    .put(number.scale());
        } else if (value instanceof LocalDateTime moment) {
            writeDate(moment.toLocalDate(), out.put(TIMESTAMP))
                    .put(moment.toLocalTime().toNanoOfDay());
        } else if (value instanceof LocalDate date) {
            writeDate(date, out.put(DATE));
        } else if (value instanceof PendingKey pending) {
            writePendingKey(pending, out);
        } else {
            writeRareValue(value, out);
        }
    }

    private static PackedBytes writeDate(LocalDate date, PackedBytes out) {
        return out.put(date.getYear()).put(date.getMonthValue()).put(date.getDayOfMonth());
    }

    private void writePendingKey(PendingKey pending, PackedBytes out) {
        if (pending instanceof PendingKey.Generated generated) {
            writeValue(generated.dropped(), out.put(GENERATED).put(generated.serial()));
        } else if (pending instanceof PendingKey.Given given) {
            writeValue(given.value(), out.put(GIVEN));
            writeValue(given.inherited(), out);
        } else if (PendingKey.follow(pending) instanceof PendingKey.Late unsettled) {
            out.put(PINNED).put(pin(unsettled));
        } else {
            writeValue(PendingKey.follow(pending), out.put(SETTLED));
        }
    }

    private void writeRareValue(Object value, PackedBytes out) {
        if (value instanceof BigDecimal number) {
            out.put(LONG_DECIMAL).put(number.unscaledValue().toByteArray()).put(number.scale());
        } else if (value instanceof Boolean truth) {
            out.put(BOOLEAN).put(truth ? 1 : 0);
        } else if (value instanceof Double number) {
            out.put(DOUBLE).put(Double.doubleToLongBits(number));
        } else if (value instanceof Float number) {
            out.put(FLOAT).put(Float.floatToIntBits(number));
        } else if (value instanceof UUID id) {
            out.put(GUID).put(id.getMostSignificantBits()).put(id.getLeastSignificantBits());
        } else if (value instanceof LocalTime time) {
            out.put(TIME).put(time.toNanoOfDay());
        } else if (value instanceof OffsetTime time) {
            out.put(TIME_TZ)
                    .put(time.toLocalTime().toNanoOfDay())
                    .put(time.getOffset().getTotalSeconds());
        } else if (value instanceof OffsetDateTime moment) {
            writeDate(moment.toLocalDate(), out.put(TIMESTAMP_TZ))
                    .put(moment.toLocalTime().toNanoOfDay())
                    .put(moment.getOffset().getTotalSeconds());
        } else {
            out.put(BYTES).put((byte[]) value);
        }
    }

    private int pin(Object changing) {
        return pinnedAt.computeIfAbsent(changing, object -> {
            pinned.add(object);
            return pinned.size() - 1;
        });
    }

    private @Nullable Object readValue(int tag, PackedBytes in) {
        return switch (tag) {
            case UNFILLED -> null;
            case NULL -> RowValues.NULL;
            case LONG -> in.getLong();
            case TEXT -> in.getText();
            case DECIMAL -> BigDecimal.valueOf(in.getLong(), in.getInt());
            case TIMESTAMP -> readDate(in).atTime(readTime(in));
            case DATE -> readDate(in);
            case GENERATED -> new PendingKey.Generated(in.getLong(), readValue(in.getInt(), in));
            default -> readRareValue(tag, in);
        };
    }

    private Object readRareValue(int tag, PackedBytes in) {
        return switch (tag) {
            case LONG_DECIMAL -> new BigDecimal(new BigInteger(in.getBytes()), in.getInt());
            case BYTES -> in.getBytes();
            case BOOLEAN -> in.getLong() == 1;
            case DOUBLE -> Double.longBitsToDouble(in.getLong());
            case FLOAT -> Float.intBitsToFloat(in.getInt());
            case GUID -> new UUID(in.getLong(), in.getLong());
            case TIME -> readTime(in);
            case TIME_TZ -> readTime(in).atOffset(ZoneOffset.ofTotalSeconds(in.getInt()));
            case TIMESTAMP_TZ -> readDate(in).atTime(readTime(in)).atOffset(ZoneOffset.ofTotalSeconds(in.getInt()));
            case GIVEN ->
                new PendingKey.Given(
                        requireNonNull(readValue(in.getInt(), in)), requireNonNull(readValue(in.getInt(), in)));
            case PINNED -> pinned.get(in.getInt());
            case SETTLED -> {
                // Still a promise, since its value has the type of the column that it came from.
                PendingKey.Late late = new PendingKey.Late();
                late.resolve(readValue(in.getInt(), in));
                yield late;
            }
            default -> throw new IllegalStateException("A packed row holds the unknown tag " + tag);
        };
    }

    private static LocalDate readDate(PackedBytes in) {
        return LocalDate.of(in.getInt(), in.getInt(), in.getInt());
    }

    private static LocalTime readTime(PackedBytes in) {
        return LocalTime.ofNanoOfDay(in.getLong());
    }
}
