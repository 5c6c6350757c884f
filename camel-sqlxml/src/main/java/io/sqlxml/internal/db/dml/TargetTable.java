package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table that a load writes to: the columns that it may fill, their keys and defaults, and the bulk protocol and key
 * generator that the database offers for it. Immutable.
 */
public final class TargetTable {
    /**
     * A table and the columns that the input can fill.
     *
     * @param propagatesKey whether other rows of the load need this table's generated keys
     */
    public record TableSpec(Table table, List<Column> columns, boolean propagatesKey) {}

    public final int index;
    public final Table table;

    /**
     * The quoted name. It has no schema if the table is in the current one, so that it works with a data source that
     * switches schemas.
     */
    public final String sql;

    public final List<Column> columns;
    public final ValueKind[] kinds;

    /** The position of the identity column among {@link #columns}, or -1. */
    public final int identity;

    public final boolean propagatesKey;

    /** Positions among {@link #columns}. Empty if the table has no primary key, or the load does not fill all of it. */
    public final int[] primaryKey;

    public final List<int[]> uniqueKeys;

    /** For each column: its constant default, {@link RowValues#NULL}, or null if only the database can evaluate it. */
    public final @Nullable Object[] defaults;

    public final @Nullable BulkProtocol bulkProtocol;
    public final KeyGenerator generator;

    public TargetTable(int index, TableSpec spec, Catalog catalog, Session session, WriteSupport support)
            throws SQLException {
        this.index = index;
        table = spec.table();
        sql = table.schema().equals(catalog.currentSchema()) ? session.dialect().quote(table.name()) : table.sql();
        columns = List.copyOf(spec.columns());
        kinds = columns.stream().map(column -> column.type().kind()).toArray(ValueKind[]::new);
        identity = IntStream.range(0, columns.size())
                .filter(i -> columns.get(i).identity())
                .findFirst()
                .orElse(-1);
        propagatesKey = spec.propagatesKey() && identity >= 0;
        primaryKey = positions(table.primaryKey());
        uniqueKeys = catalog.uniqueKeys(table).stream()
                .map(this::positions)
                .filter(key -> key.length > 0)
                .toList();
        defaults = new Object[columns.size()];
        for (int i = 0; i < defaults.length && !table.view(); i++) {
            defaults[i] = ColumnDefault.of(columns.get(i));
        }
        support.checkWritable(session, table);
        bulkProtocol = table.view() ? null : support.bulkProtocol(session, table, columns);
        generator = identity < 0 ? new KeyGenerator() : support.keyGenerator(session, table, columns.get(identity));
    }

    private int[] positions(List<Column> key) {
        return columns.containsAll(key)
                ? key.stream().mapToInt(columns::indexOf).toArray()
                : new int[0];
    }

    /** Converts a value of any kind for that column, or throws a failure that names the column and the value. */
    public Object adapt(int column, Object value) {
        Column target = columns.get(column);
        try {
            Object converted = value == RowValues.NULL ? null : Values.convert(value, kinds[column]);
            return converted == null ? RowValues.NULL : Values.fit(converted, target.type());
        } catch (BadValueException bad) {
            throw bad.inColumn(table.name(), target.name(), value);
        }
    }

    String equalities(int[] positions, String separator) {
        return Arrays.stream(positions)
                .mapToObj(i -> columns.get(i).sql() + " = ?")
                .collect(Collectors.joining(separator));
    }

    public String columnList(int[] positions) {
        return Arrays.stream(positions).mapToObj(i -> columns.get(i).sql()).collect(Collectors.joining(", "));
    }
}
