package io.sqlxml.internal.store.select;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.tsql.ResultColumn;
import io.sqlxml.internal.tsql.ResultRow;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A finished result as maps in select-list order, of which only one is in memory. Its file goes at the last row, when it
 * is closed, or when it is collected. It serves one thread.
 */
final class RowMapIterator implements Iterator<Map<String, @Nullable Object>>, Closeable {
    /** A class of values, and the way back from their text. */
    private record Codec(Class<?> type, Function<String, Object> parser) {}

    private static final List<Codec> CODECS = List.of(
            new Codec(String.class, text -> text),
            new Codec(Long.class, Long::valueOf),
            new Codec(BigDecimal.class, BigDecimal::new),
            new Codec(Boolean.class, Boolean::valueOf),
            new Codec(Double.class, Double::valueOf),
            new Codec(Float.class, Float::valueOf),
            new Codec(LocalDate.class, LocalDate::parse),
            new Codec(LocalTime.class, LocalTime::parse),
            new Codec(LocalDateTime.class, LocalDateTime::parse),
            new Codec(OffsetTime.class, OffsetTime::parse),
            new Codec(OffsetDateTime.class, OffsetDateTime::parse),
            new Codec(UUID.class, UUID::fromString));
    private static final int NULL = -1;
    private static final int BYTES = -2;

    private final Spool spool;
    private final List<String> keys = new ArrayList<>();
    private @Nullable DataInputStream in;
    private long left;

    RowMapIterator(TempFolder folder) {
        spool = new Spool(folder);
    }

    /** A column without a name, or with that of an earlier one, goes by its position. */
    void name(List<ResultColumn> columns) {
        for (ResultColumn column : columns) {
            String key = column.name() == null || keys.contains(column.name())
                    ? String.valueOf(keys.size() + 1)
                    : column.name();
            if (keys.contains(key)) {
                throw Failure.definition(
                        "Two columns of the result would have the key " + key + ". Give each an alias.");
            }
            keys.add(key);
        }
    }

    void add(ResultRow row) {
        for (int i = 0; i < keys.size(); i++) {
            Object value = row.get(i);
            if (value == null) {
                spool.write(NULL);
                continue;
            }
            byte[] bytes =
                    value instanceof byte[] binary ? binary : value.toString().getBytes(UTF_8);
            spool.write(value instanceof byte[] ? BYTES : codecOf(value));
            spool.write(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
            spool.write(bytes);
        }
        left++;
    }

    private static int codecOf(Object value) {
        int codec = CODECS.size() - 1;
        while (codec > 0 && !CODECS.get(codec).type.isInstance(value)) {
            codec--;
        }
        return codec;
    }

    @Override
    public boolean hasNext() {
        return left > 0;
    }

    @Override
    public Map<String, @Nullable Object> next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        DataInputStream source = in != null ? in : new DataInputStream(new BufferedInputStream(spool.open()));
        in = source;
        Map<String, @Nullable Object> row = new LinkedHashMap<>();
        try {
            for (String key : keys) {
                int codec = source.readByte();
                byte[] bytes = codec == NULL ? null : source.readNBytes(source.readInt());
                row.put(
                        key,
                        bytes == null || codec == BYTES
                                ? bytes
                                : CODECS.get(codec).parser.apply(new String(bytes, UTF_8)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        if (--left == 0) {
            close();
        }
        return row;
    }

    @Override
    public void close() {
        left = 0;
        spool.discard();
    }
}
