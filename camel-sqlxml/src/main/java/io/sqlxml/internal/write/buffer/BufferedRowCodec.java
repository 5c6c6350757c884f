package io.sqlxml.internal.write.buffer;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.io.PackedBytes;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.ValueCodec;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Packs the rows of a load, which may also hold {@link RowValues#NULL} and pending keys.
 *
 * <p>An open row or an unresolved key can still change, so it is <i>pinned</i>: it stays on the heap, and only its
 * index is written. Such a row is packed only when many later rows are waiting, so pinning is rare.
 */
final class BufferedRowCodec extends ValueCodec implements AutoCloseable {
    private static final int SQL_NULL = FIRST_CUSTOM_TAG;
    private static final int GENERATED_KEY = FIRST_CUSTOM_TAG + 1;
    private static final int GIVEN_KEY = FIRST_CUSTOM_TAG + 2;
    private static final int UNRESOLVED_KEY = FIRST_CUSTOM_TAG + 3;
    private static final int RESOLVED_KEY = FIRST_CUSTOM_TAG + 4;
    private static final int LONG_VALUE = FIRST_CUSTOM_TAG + 5;

    /** Stands in place of the number of columns. */
    private static final int OPEN_ROW = -1;

    private final List<Object> pinned = new ArrayList<>();
    private final IdentityHashMap<Object, Integer> pinnedAt = new IdentityHashMap<>();
    private final LongValueSpool longValues;

    BufferedRowCodec(TempFolder folder) {
        longValues = new LongValueSpool(folder);
    }

    /** The bytes of the long values so far, which are kept apart from the packed rows. */
    long longValueBytes() {
        return longValues.size();
    }

    void writeRow(BufferedRow row, PackedBytes out) {
        if (row.open) {
            out.put(OPEN_ROW).put(pin(row));
            return;
        }
        out.put(row.values.length)
                .put(row.record)
                .put(row.position)
                .put(row.origin)
                .put(row.serial)
                .put(row.weight)
                .put(row.hasPendingKeys ? 1 : 0);
        for (Object value : row.values) {
            if (value != null && LongValueSpool.isLong(value)) {
                longValues.write(value, out.put(LONG_VALUE));
            } else {
                write(value, out);
            }
        }
    }

    BufferedRow readRow(PackedBytes in) {
        int columns = in.getInt();
        if (columns == OPEN_ROW) {
            return (BufferedRow) pinned.get(in.getInt());
        }
        BufferedRow row = new BufferedRow(new Object[columns], in.getLong(), in.getLong(), in.getInt(), in.getLong());
        row.weight = in.getInt();
        row.hasPendingKeys = in.getInt() == 1;
        for (int i = 0; i < columns; i++) {
            row.values[i] = read(in);
        }
        return row;
    }

    @Override
    protected void writeCustom(Object value, PackedBytes out) {
        if (value == RowValues.NULL) {
            out.put(SQL_NULL);
        } else if (value instanceof PendingKey.Generated generated) {
            write(generated.dropped(), out.put(GENERATED_KEY).put(generated.serial()));
        } else if (value instanceof PendingKey.Given given) {
            write(given.value(), out.put(GIVEN_KEY));
            write(given.inherited(), out);
        } else {
            Object outcome = PendingKey.follow((PendingKey.Late) value);
            if (outcome instanceof PendingKey.Late unresolved) {
                out.put(UNRESOLVED_KEY).put(pin(unresolved));
            } else {
                write(outcome, out.put(RESOLVED_KEY));
            }
        }
    }

    @Override
    protected Object readCustom(int tag, PackedBytes in) {
        return switch (tag) {
            case SQL_NULL -> RowValues.NULL;
            case LONG_VALUE -> longValues.read(in);
            case GENERATED_KEY -> new PendingKey.Generated(in.getLong(), read(in));
            case GIVEN_KEY -> new PendingKey.Given(requireNonNull(read(in)), requireNonNull(read(in)));
            case UNRESOLVED_KEY -> pinned.get(in.getInt());
            case RESOLVED_KEY -> {
                // It stays a pending key, because its value still has the type of the column that it came from.
                PendingKey.Late late = new PendingKey.Late();
                late.resolve(read(in));
                yield late;
            }
            default -> super.readCustom(tag, in);
        };
    }

    private int pin(Object changing) {
        return pinnedAt.computeIfAbsent(changing, object -> {
            pinned.add(object);
            return pinned.size() - 1;
        });
    }

    @Override
    public void close() {
        longValues.close();
    }
}
