package io.sqlxml.internal.bcp;

import static java.util.Objects.requireNonNull;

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

/** An exported file in a spool: first written, then read whole or record by record. It serves one thread. */
public final class DataFile implements AutoCloseable {
    /**
     * One record.
     *
     * @param values by the names of the result's columns and the format's, in any letter case; empty unless they were kept
     */
    public record ExportedRecord(SpoolStream bytes, Map<String, @Nullable Object> values) {}

    /** What has to be known of each record afterwards. */
    public enum Keep {
        NOTHING,
        BOUNDS,
        BOUNDS_AND_VALUES
    }

    private final Spool data;

    /** A row for each record: the values that are kept of it, then the position of its end in the data. */
    private final RowSpool index;

    private final Keep keep;
    private final Map<String, Integer> positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private int keptValues;
    private @Nullable Charset charset;
    private long count;
    private boolean handedOut;

    DataFile(TempFolder folder, Keep keep) {
        data = new Spool(folder);
        index = new RowSpool(folder);
        this.keep = keep;
    }

    void describe(BcpFormat format, int[] matches, List<String> names) {
        FieldEncoding encoding = format.fields.get(0).encoding;
        charset = format.fields.stream().allMatch(field -> field.isText() && field.encoding.equals(encoding))
                ? encoding.charset
                : null;
        if (keep == Keep.BOUNDS_AND_VALUES) {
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
        count++;
        if (keep != Keep.NOTHING) {
            @Nullable Object[] row = new Object[keptValues + 1];
            for (int i = 0; i < keptValues; i++) {
                row[i] = values.apply(i);
            }
            row[keptValues] = data.size();
            index.add(row);
        }
    }

    public long count() {
        return count;
    }

    /** The encoding of all its fields, if they are text in one. */
    public @Nullable Charset charset() {
        return charset;
    }

    /** It stays readable after {@link #close}, as the bytes of each record do. */
    public SpoolStream bytes() {
        handedOut = true;
        return data.open();
    }

    /** There are none if nothing was kept of them. */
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
                return new ExportedRecord(data.open(from, start), values);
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
