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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
     * @param propagatedKey the identity column whose generated keys other rows of the load need, if there is one
     */
    public record TableSpec(
            Table table, List<Column> columns, @Nullable Column propagatedKey) {}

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

    /** The positions of the columns whose default is computed from other columns of the row. */
    public final int[] dependentDefaults;

    public final @Nullable BulkProtocol bulkProtocol;
    public final KeyGenerator generator;

    /** The generators of any identity columns other than {@link #identity}, by the positions of those columns. */
    public final Map<Integer, KeyGenerator> otherGenerators = new HashMap<>();

    public final boolean hasOtherIdentities;

    /** Whether a trigger may change a row's key or drop the row, so that only the database knows what was stored. */
    public final boolean hasBeforeInsertTrigger;

    /**
     * The positions of the columns in which the database may refuse a value. Several updates of one row may be merged into
     * one if they agree in these. Null if they may never be merged.
     */
    public final int @Nullable [] constrainedColumns;

    public TargetTable(int index, TableSpec spec, Catalog catalog, Session session, WriteSupport support)
            throws SQLException {
        this.index = index;
        table = spec.table();
        sql = table.schema().equals(catalog.currentSchema()) ? session.dialect().quote(table.name()) : table.sql();
        columns = List.copyOf(spec.columns());
        kinds = columns.stream().map(column -> column.type().kind()).toArray(ValueKind[]::new);
        identity = IntStream.range(0, columns.size())
                .filter(i -> spec.propagatedKey() == null
                        ? columns.get(i).identity()
                        : columns.get(i).equals(spec.propagatedKey()))
                .findFirst()
                .orElse(-1);
        propagatesKey = spec.propagatedKey() != null;
        primaryKey = positions(table.primaryKey());
        uniqueKeys = catalog.uniqueKeys(table).stream()
                .map(this::positions)
                .filter(key -> key.length > 0)
                .toList();
        defaults = new Object[columns.size()];
        for (int i = 0; i < defaults.length && !table.view(); i++) {
            defaults[i] = ColumnDefault.of(columns.get(i));
        }
        dependentDefaults = IntStream.range(0, columns.size())
                .filter(i -> defaults[i] == null && support.hasDependentDefault(table, columns.get(i)))
                .toArray();
        support.checkWritable(session, table);
        bulkProtocol = table.view() ? null : support.bulkProtocol(session, table, columns);
        generator = identity < 0 ? new KeyGenerator() : support.keyGenerator(session, table, columns.get(identity));
        for (int i = 0; i < columns.size(); i++) {
            if (i != identity && columns.get(i).identity()) {
                otherGenerators.put(i, support.keyGenerator(session, table, columns.get(i)));
            }
        }
        hasOtherIdentities = !otherGenerators.isEmpty();
        hasBeforeInsertTrigger = support.hasBeforeInsertTrigger(session, table);
        List<String> constrained = support.constrainedColumns(session, table);
        constrainedColumns = constrained == null
                ? null
                : IntStream.range(0, columns.size())
                        .filter(i -> constrained.contains(columns.get(i).name())
                                || columns.get(i).identity()
                                || kinds[i] == ValueKind.OTHER
                                || kinds[i] == ValueKind.XML)
                        .toArray();
    }

    /** Whether an upsert may set the column. The database may forbid that for an identity column. */
    public boolean isUpdatable(int column) {
        return !columns.get(column).identity()
                || otherGenerators.getOrDefault(column, generator).allowsUpdate();
    }

    /** Whether the input gave a value for the column. A key that was reserved from the generator does not count. */
    public boolean isGiven(RowValues row, int column) {
        return row.values[column] != null && !(column == identity && row.isKeyReserved());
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
