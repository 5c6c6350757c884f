package io.sqlxml.internal.bcp;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.SpoolStream;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.RowSpool;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * An exported bcp data file, held in a spool. It is written first, and then read either as a whole or one record at a
 * time. This class is not thread-safe.
 */
public final class DataFile implements AutoCloseable {
    /**
     * One record of the file.
     *
     * @param values its values by column name, ignoring case; both the result's names and the format's can be used. The
     *     map is empty unless the values were kept.
     * @param fault why the record could not be written, or null if it was
     */
    public record ExportedRecord(
            SpoolStream bytes,
            Map<String, @Nullable Object> values,
            @Nullable Failure fault) {}

    /**
     * What to remember about each record for {@link #records}: nothing, where it begins and ends, or its values too.
     */
    public enum Retention {
        NOTHING,
        BOUNDS,
        BOUNDS_AND_VALUES
    }

    private final Spool data;

    /** A row for each record: the values that are kept of it, then the position of its end in the data, then its fault. */
    private final RowSpool index;

    private final Retention retention;
    private final Map<String, Integer> positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private int keptValues;
    private @Nullable Charset charset;
    private long count;
    private long faults;
    private boolean handedOut;

    DataFile(TempFolder folder, Retention retention) {
        data = new Spool(folder);
        index = new RowSpool(folder);
        this.retention = retention;
    }

    void describe(BcpFormat format, int[] matches, List<String> names) {
        FieldEncoding encoding = format.fields.get(0).encoding;
        charset = format.fields.stream().allMatch(field -> field.isText() && field.encoding.equals(encoding))
                ? encoding.charset
                : null;
        if (retention == Retention.BOUNDS_AND_VALUES) {
            keptValues = names.size();
            for (int i = 0; i < names.size(); i++) {
                positions.putIfAbsent(names.get(i), i);
            }
            for (int i = 0; i < matches.length; i++) {
                positions.putIfAbsent(format.columns.get(i).name(), matches[i]);
            }
        }
    }

    void add(byte[] record, IntFunction<@Nullable Object> values) {
        data.write(record);
        index(values, null);
    }

    /** Adds a record without bytes, which a consumer can only mark as failed. */
    void addFaulty(Failure fault, IntFunction<@Nullable Object> values) {
        faults++;
        IntFunction<@Nullable Object> readable = position -> {
            try {
                return values.apply(position);
            } catch (Failure unreadable) {
                return null;
            }
        };
        index(readable, fault.markedMessage());
    }

    /** The number of records that could not be written. They are part of {@link #count}. */
    public long faults() {
        return faults;
    }

    private void index(IntFunction<@Nullable Object> values, @Nullable String fault) {
        count++;
        if (retention != Retention.NOTHING) {
            @Nullable Object[] row = new Object[keptValues + 2];
            for (int i = 0; i < keptValues; i++) {
                row[i] = values.apply(i);
            }
            row[keptValues] = data.size();
            row[keptValues + 1] = fault;
            index.add(row);
        }
    }

    public long count() {
        return count;
    }

    /** Returns the file's encoding, or null unless all fields are text in the same encoding. */
    public @Nullable Charset charset() {
        return charset;
    }

    /** Returns the whole file. Like the stream of each record, this one stays readable after {@link #close}. */
    public SpoolStream bytes() {
        handedOut = true;
        return data.open();
    }

    /** Returns the records. There are none if the file was written with {@link Retention#NOTHING}. */
    public Iterator<ExportedRecord> records() {
        handedOut = true;
        RowSpool.SpoolCursor rows = index.rows();
        return new Iterator<>() {
            private long start;

            @Override
            public boolean hasNext() {
                return rows.hasNext();
            }

            @Override
            public ExportedRecord next() {
                @Nullable Object[] row = rows.next();
                Map<String, @Nullable Object> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
                positions.forEach((name, position) -> values.put(name, row[position]));
                long from = start;
                start = (Long) requireNonNull(row[keptValues]);
                Failure fault = row[keptValues + 1] instanceof String message ? Failure.data(message) : null;
                return new ExportedRecord(data.open(from, start), values, fault);
            }
        };
    }

    @Override
    public void close() {
        index.close();
        if (!handedOut) {
            data.discard();
        }
    }
}
