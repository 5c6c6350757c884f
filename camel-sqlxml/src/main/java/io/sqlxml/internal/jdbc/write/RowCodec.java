package io.sqlxml.internal.jdbc.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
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
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Rows as bytes, for temporary files. What can still change, an open row or an unsettled key, stays in memory and is
 * written as a reference. There are no more of those in one spill than elements are open.
 */
final class RowCodec {
    private static final int UNFILLED = 0;
    private static final int NULL = 1;
    private static final int LONG = 2;
    private static final int TEXT = 3;
    private static final int DECIMAL = 4;
    private static final int TIMESTAMP = 5;
    private static final int BYTES = 6;
    private static final int GENERATED = 7;
    private static final int GIVEN = 8;
    private static final int PINNED = 9;
    private static final int DATE = 10;
    private static final int BOOLEAN = 11;
    private static final int DOUBLE = 12;
    private static final int FLOAT = 13;
    private static final int GUID = 14;
    private static final int TIME = 15;
    private static final int TIME_TZ = 16;
    private static final int TIMESTAMP_TZ = 17;

    private final List<Object> pinned = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> pinnedAt = new IdentityHashMap<>();

    void write(Row row, DataOutput out) throws IOException {
        out.writeBoolean(row.open);
        if (row.open) {
            writeValue(row, out);
            return;
        }
        writeNumber(row.values.length, out);
        writeNumber(row.unit, out);
        writeNumber(row.position, out);
        writeNumber(row.origin, out);
        writeNumber(row.serial, out);
        for (Object value : row.values) {
            writeValue(value, out);
        }
    }

    Row read(DataInput in) throws IOException {
        if (in.readBoolean()) {
            return (Row) requireNonNull(readValue(in));
        }
        Row row = new Row(new Object[(int) readNumber(in)], readNumber(in), readNumber(in), (int) readNumber(in));
        row.serial = readNumber(in);
        for (int i = 0; i < row.values.length; i++) {
            row.values[i] = readValue(in);
        }
        row.seal();
        return row;
    }

    private void writeValue(@Nullable Object cell, DataOutput out) throws IOException {
        Object value = Promise.follow(cell);
        if (value == null || value == Row.NULL) {
            out.write(value == null ? UNFILLED : NULL);
        } else if (value instanceof Long whole) {
            writeNumbers(out, LONG, whole);
        } else if (value instanceof String text) {
            writeBytes(out, TEXT, text.getBytes(UTF_8));
        } else if (value instanceof BigDecimal number) {
            writeBytes(out, DECIMAL, number.unscaledValue().toByteArray());
            writeNumber(number.scale(), out);
        } else if (value instanceof LocalDateTime moment) {
            writeNumbers(
                    out,
                    TIMESTAMP,
                    moment.toLocalDate().toEpochDay(),
                    moment.toLocalTime().toNanoOfDay());
        } else if (value instanceof byte[] bytes) {
            writeBytes(out, BYTES, bytes);
        } else if (value instanceof LocalDate date) {
            writeNumbers(out, DATE, date.toEpochDay());
        } else if (value instanceof Boolean truth) {
            writeNumbers(out, BOOLEAN, truth ? 1 : 0);
        } else if (value instanceof Double number) {
            writeNumbers(out, DOUBLE, Double.doubleToLongBits(number));
        } else if (value instanceof Float number) {
            writeNumbers(out, FLOAT, Float.floatToIntBits(number));
        } else if (value instanceof UUID id) {
            writeNumbers(out, GUID, id.getMostSignificantBits(), id.getLeastSignificantBits());
        } else if (value instanceof LocalTime time) {
            writeNumbers(out, TIME, time.toNanoOfDay());
        } else if (value instanceof OffsetTime time) {
            writeBytes(out, TIME_TZ, time.toString().getBytes(UTF_8));
        } else if (value instanceof OffsetDateTime moment) {
            writeNumbers(out, TIMESTAMP_TZ, moment.getOffset().getTotalSeconds());
            writeValue(moment.toLocalDateTime(), out);
        } else if (value instanceof Promise.Generated generated) {
            writeNumbers(out, GENERATED, generated.serial());
            writeValue(generated.dropped(), out);
        } else if (value instanceof Promise.Given given) {
            out.write(GIVEN);
            writeValue(given.value(), out);
            writeValue(given.inherited(), out);
        } else {
            writeNumbers(out, PINNED, pinnedAt.computeIfAbsent(value, object -> {
                pinned.add(object);
                return pinned.size() - 1;
            }));
        }
    }

    private @Nullable Object readValue(DataInput in) throws IOException {
        int tag = in.readByte();
        return switch (tag) {
            case UNFILLED -> null;
            case NULL -> Row.NULL;
            case LONG -> readNumber(in);
            case TEXT -> new String(readBytes(in), UTF_8);
            case DECIMAL -> new BigDecimal(new BigInteger(readBytes(in)), (int) readNumber(in));
            case TIMESTAMP -> LocalDate.ofEpochDay(readNumber(in)).atTime(LocalTime.ofNanoOfDay(readNumber(in)));
            case BYTES -> readBytes(in);
            case DATE -> LocalDate.ofEpochDay(readNumber(in));
            case BOOLEAN -> readNumber(in) == 1;
            case DOUBLE -> Double.longBitsToDouble(readNumber(in));
            case FLOAT -> Float.intBitsToFloat((int) readNumber(in));
            case GUID -> new UUID(readNumber(in), readNumber(in));
            case TIME -> LocalTime.ofNanoOfDay(readNumber(in));
            case TIME_TZ -> OffsetTime.parse(new String(readBytes(in), UTF_8));
            case TIMESTAMP_TZ -> {
                ZoneOffset offset = ZoneOffset.ofTotalSeconds((int) readNumber(in));
                yield ((LocalDateTime) requireNonNull(readValue(in))).atOffset(offset);
            }
            case GENERATED -> new Promise.Generated(readNumber(in), readValue(in));
            case GIVEN ->
                new Promise.Given(requireNonNull(readValue(in)), Objects.requireNonNullElse(readValue(in), Row.NULL));
            case PINNED -> pinned.get((int) readNumber(in));
            default -> throw new IOException("A temporary file holds the unknown tag " + tag);
        };
    }

    private static void writeBytes(DataOutput out, int tag, byte[] bytes) throws IOException {
        writeNumbers(out, tag, bytes.length);
        out.write(bytes);
    }

    private static byte[] readBytes(DataInput in) throws IOException {
        byte[] bytes = new byte[(int) readNumber(in)];
        in.readFully(bytes);
        return bytes;
    }

    private static void writeNumbers(DataOutput out, int tag, long... numbers) throws IOException {
        out.writeByte(tag);
        for (long number : numbers) {
            writeNumber(number, out);
        }
    }

    /** Seven bits a byte, with the sign moved to the lowest bit. */
    private static void writeNumber(long number, DataOutput out) throws IOException {
        long rest = (number << 1) ^ (number >> 63);
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            out.writeByte((int) (rest | 0x80));
        }
        out.writeByte((int) rest);
    }

    private static long readNumber(DataInput in) throws IOException {
        long bits = 0;
        for (int shift = 0; ; shift += 7) {
            byte part = in.readByte();
            bits |= (part & 0x7FL) << shift;
            if (part >= 0) {
                return (bits >>> 1) ^ -(bits & 1);
            }
        }
    }
}
