package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.store.index.BatchedWrites;
import io.sqlxml.internal.store.index.ColumnIndex;
import io.sqlxml.internal.store.tree.NodeSource;
import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.xquery.XQuery;
import io.sqlxml.internal.store.xquery.XmlValue;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Some or all of the indexes, promoted columns and property tables of one table, with the operations that bring them up
 * to date for a row.
 */
public record DerivedData(
        StoredTable table,
        List<ColumnIndex> indexes,
        List<PromotedColumn> promotedColumns,
        List<PropertyTable> properties) {
    /**
     * A row whose XML has been parsed and whose promoted values have been computed. After this step, only the database
     * can still reject its derived data.
     */
    record PreparedRow(StoredRow row, List<PromotedColumn> changed, List<List<List<@Nullable Object>>> propertyRows) {}

    /** Returns the columns that have to be read from a row to compute its derived data. */
    public List<Column> columnsRead() {
        Set<Column> columns = new LinkedHashSet<>();
        indexes.forEach(index -> columns.add(table.column(index.column())));
        List<XQuery> queries = new ArrayList<>();
        for (PromotedColumn promotedColumn : promotedColumns) {
            columns.addAll(List.of(promotedColumn.source(), promotedColumn.column()));
            queries.add(promotedColumn.method().query());
        }
        for (PropertyTable property : properties) {
            columns.add(property.source());
            queries.addAll(property.layout().queries());
        }
        queries.forEach(query -> query.columns().forEach(name -> columns.add(table.namedInQuery(name))));
        return List.copyOf(columns);
    }

    /** Computes a row's derived values without writing them. Throws a data failure if parsing or conversion fails. */
    PreparedRow prepare(StoredRow row) {
        indexes.forEach(index -> row.xml(table.column(index.column())));
        List<PromotedColumn> changed = new ArrayList<>();
        for (PromotedColumn promotedColumn : promotedColumns) {
            Object value = promotedColumn.valueFor(row);
            if (!Objects.deepEquals(value, row.get(promotedColumn.column()))) {
                changed.add(promotedColumn);
                row.set(promotedColumn.column(), value);
            }
        }
        return new PreparedRow(
                row,
                changed,
                properties.stream().map(property -> property.rowsFor(row)).toList());
    }

    /** Adds the derived data of a row that has none yet. */
    void add(Session session, PreparedRow prepared, BatchedWrites writes) throws SQLException {
        for (ColumnIndex index : indexes) {
            index.add(session, prepared.row.key(), document(prepared.row, index), writes);
        }
        writePromotedData(prepared, writes);
    }

    /**
     * Updates a row's derived data, and returns the number of node rows changed. The caller has locked the row and
     * deleted its change log entries.
     */
    long update(Session session, PreparedRow prepared, BatchedWrites writes) throws SQLException {
        long changed = 0;
        for (ColumnIndex index : indexes) {
            changed += index.update(session, prepared.row.key(), document(prepared.row, index), writes);
        }
        properties.forEach(property -> property.delete(prepared.row.key(), writes));
        writePromotedData(prepared, writes);
        return changed;
    }

    /** Removes the derived data of a deleted row, and returns the number of node rows changed. */
    long remove(Session session, List<Object> key, BatchedWrites writes) throws SQLException {
        return update(
                session,
                new PreparedRow(
                        new StoredRow(table, key), List.of(), Collections.nCopies(properties.size(), List.of())),
                writes);
    }

    private NodeSource document(StoredRow row, ColumnIndex index) {
        XmlValue value = row.xml(table.column(index.column()));
        return value == null ? XmlNode.document() : value.nodes();
    }

    private void writePromotedData(PreparedRow prepared, BatchedWrites writes) {
        for (int i = 0; i < properties.size(); i++) {
            properties.get(i).insert(prepared.propertyRows.get(i), writes);
        }
        if (!prepared.changed.isEmpty()) {
            List<@Nullable Object> values = new ArrayList<>();
            prepared.changed.forEach(promotedColumn -> values.add(prepared.row.get(promotedColumn.column())));
            values.addAll(prepared.row.key());
            writes.execute(
                    table.update(prepared.changed.stream()
                            .map(PromotedColumn::column)
                            .toList()),
                    values);
        }
    }
}
