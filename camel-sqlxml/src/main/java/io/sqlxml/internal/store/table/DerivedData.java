package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.store.index.BatchedWrites;
import io.sqlxml.internal.store.index.ColumnIndex;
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

/** Some or all of what is derived from a table's XML, and the way to make it fit a row. */
public record DerivedData(
        StoredTable table,
        List<ColumnIndex> indexes,
        List<PromotedColumn> promotedColumns,
        List<PropertyTable> properties) {
    /** What has been worked out for a row. From here on only the database can refuse it. */
    record PreparedRow(StoredRow row, List<PromotedColumn> changed, List<List<List<@Nullable Object>>> propertyRows) {}

    /** The columns that a row needs for this. */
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

    /** Throws a failure of data if the row will not parse or convert. */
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

    /** For a row that has no derived rows yet. */
    void add(PreparedRow prepared, BatchedWrites writes) {
        indexes.forEach(index -> index.add(prepared.row.key(), document(prepared.row, index), writes));
        writePromotedData(prepared, writes);
    }

    /** Gives the number of node rows changed. The row is locked, and its notes have been deleted. */
    long update(Session session, PreparedRow prepared, BatchedWrites writes) throws SQLException {
        long changed = 0;
        for (ColumnIndex index : indexes) {
            changed += index.update(session, prepared.row.key(), document(prepared.row, index), writes);
        }
        properties.forEach(property -> property.delete(prepared.row.key(), writes));
        writePromotedData(prepared, writes);
        return changed;
    }

    /** For a row that is gone. */
    long remove(Session session, List<Object> key, BatchedWrites writes) throws SQLException {
        return update(
                session,
                new PreparedRow(
                        new StoredRow(table, key), List.of(), Collections.nCopies(properties.size(), List.of())),
                writes);
    }

    private XmlNode document(StoredRow row, ColumnIndex index) {
        XmlValue value = row.xml(table.column(index.column()));
        return value == null ? XmlNode.document() : value.tree();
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
