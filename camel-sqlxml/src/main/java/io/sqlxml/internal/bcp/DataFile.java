package io.sqlxml.internal.bcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.SpoolStream;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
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

    /** For each record its length, and for each kept value the length of its text, or -1, and that text. */
    private final Spool index;

    private final Keep keep;
    private final Map<String, Integer> positions = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private List<ValueKind> kinds = List.of();
    private @Nullable Charset charset;
    private long count;
    private boolean handedOut;

    DataFile(TempFolder folder, Keep keep) {
        data = new Spool(folder);
        index = new Spool(folder);
        this.keep = keep;
    }

    void describe(BcpFormat format, int[] matches, List<String> names, List<ColumnType> types) {
        FieldEncoding encoding = format.fields.get(0).encoding;
        charset = format.fields.stream().allMatch(field -> field.isText() && field.encoding.equals(encoding))
                ? encoding.charset
                : null;
        if (keep == Keep.BOUNDS_AND_VALUES) {
            kinds = types.stream().map(ColumnType::kind).toList();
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
            note(record.length);
        }
        for (int i = 0; i < kinds.size(); i++) {
            Object value = values.apply(i);
            byte[] text = value == null ? new byte[0] : Values.text(value).getBytes(UTF_8);
            note(value == null ? -1 : text.length);
            index.write(text);
        }
    }

    private void note(int length) {
        index.write(ByteBuffer.allocate(Integer.BYTES).putInt(length).array());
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
        DataInputStream in = new DataInputStream(new BufferedInputStream(index.open()));
        return new Iterator<>() {
            private long start;

            @Override
            public boolean hasNext() {
                return keep != Keep.NOTHING && start < data.size();
            }

            @Override
            public ExportedRecord next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                try {
                    long from = start;
                    start += in.readInt();
                    return new ExportedRecord(data.open(from, start), values(in));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
        };
    }

    private Map<String, @Nullable Object> values(DataInputStream in) throws IOException {
        List<@Nullable Object> row = new ArrayList<>();
        for (ValueKind kind : kinds) {
            int length = in.readInt();
            row.add(length < 0 ? null : restore(new String(in.readNBytes(length), UTF_8), kind));
        }
        Map<String, @Nullable Object> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        positions.forEach((name, position) -> values.put(name, row.get(position)));
        return values;
    }

    private static @Nullable Object restore(String text, ValueKind kind) {
        try {
            return kind == ValueKind.BINARY ? Values.binary(text, false) : Values.convert(text, kind);
        } catch (BadValueException beyondOurCalendar) {
            return text;
        }
    }

    @Override
    public void close() {
        index.discard();
        if (!handedOut) {
            data.discard();
        }
    }
}
