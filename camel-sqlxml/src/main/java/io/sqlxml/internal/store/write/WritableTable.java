package io.sqlxml.internal.store.write;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import io.sqlxml.internal.store.select.CheckConstraint;
import io.sqlxml.internal.store.table.DerivedDataMaintainer;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.table.XmlColumn;
import io.sqlxml.internal.store.table.XmlStore;
import io.sqlxml.internal.store.tree.TreeWriter;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.Values;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The target table of a {@code sqlxml:store} endpoint, with its columns resolved and its derived data and constraints
 * compiled.
 *
 * @param xml the column that is written; null for a delete, which needs none
 * @param others the columns that are filled from message headers, by header name
 */
record WritableTable(
        StoredTable table,
        Column key,
        @Nullable XmlColumn xml,
        Map<String, Column> others,
        Optional<DerivedDataMaintainer> maintainer,
        List<CheckConstraint> constraints)
        implements XmlStore.Binding {
    static WritableTable bind(
            Session session,
            XmlStore store,
            TableName name,
            @Nullable String column,
            List<String> headers,
            boolean deleting)
            throws SQLException {
        Table found = new Catalog(session).table(name);
        StoredTable table =
                new StoredTable(store, DefinitionCatalog.read(session, found.schema()), found, session.dialect());
        List<Column> xmlColumns =
                found.columns().stream().filter(table::isXmlColumn).toList();
        if (column == null && xmlColumns.isEmpty()) {
            throw Failure.definition("Table " + found.name() + " has no xml column. Adopt one by defining: ALTER TABLE "
                            + found.name() + " ALTER COLUMN name xml.")
                    .inTable(found.name());
        } else if (column == null && xmlColumns.size() > 1 && !deleting) {
            throw Failure.definition("Table " + found.name() + " has several xml columns. Name one of "
                            + xmlColumns.stream().map(Column::name).toList() + " in the option column.")
                    .inTable(found.name());
        } else if (found.primaryKey().size() != 1) {
            throw Failure.definition("sqlxml:store needs a primary key of one column, and table " + found.name()
                            + " has "
                            + (found.primaryKey().isEmpty()
                                    ? "none"
                                    : "one of " + found.primaryKey().size()) + ". Write its rows with plain SQL.")
                    .inTable(found.name());
        }
        XmlColumn xml = table.xmlColumn(column == null ? xmlColumns.get(0) : table.column(column));
        Map<String, Column> others = new LinkedHashMap<>();
        for (String header : headers) {
            Column other = table.column(header);
            if (other.equals(xml.column())
                    || found.primaryKey().contains(other)
                    || table.isPromoted(other)
                    || other.computed()
                    || others.containsValue(other)) {
                throw Failure.definition("The option columns cannot name " + header
                                + ", which is the key, the xml column, a promoted or"
                                + " computed column, or named twice. Remove it.")
                        .inTable(found.name())
                        .inColumn(other.name());
            }
            others.put(header, other);
        }
        return new WritableTable(
                table,
                found.primaryKey().get(0),
                deleting ? null : xml,
                others,
                DerivedDataMaintainer.of(session, table),
                table.entries(Definition.DefinitionKind.CHECK).stream()
                        .map(entry -> new CheckConstraint(entry, table, session.dialect(), true))
                        .toList());
    }

    @Override
    public List<DefinitionCatalog> definitionCatalogs() {
        return List.of(table.definitions());
    }

    String name() {
        return table.table().name();
    }

    /** Converts the value of a header to the column's type. */
    @Nullable
    Object convert(@Nullable Object header, Column column) {
        try {
            Object value = Values.convert(header, column.type().kind());
            if (value instanceof String text && table.isXmlColumn(column)) {
                return TreeWriter.write(table.xmlColumn(column)
                        .parseAndValidate(text, table.store())
                        .nodes());
            }
            return value == null ? null : Values.fit(value, column.type());
        } catch (BadValueException e) {
            throw e.inColumn(name(), column.name(), header);
        }
    }

    /** The values to bind for the option {@code columns}, which are those that a load would bind. */
    Map<Column, @Nullable Object> otherValues(Session session, Function<String, @Nullable Object> headers)
            throws SQLException {
        Map<Column, @Nullable Object> values = new LinkedHashMap<>();
        for (Map.Entry<String, Column> other : others.entrySet()) {
            Column column = other.getValue();
            Object value = convert(headers.apply(other.getKey()), column);
            values.put(
                    column,
                    value == null ? null : session.dialect().writeSupport().toParameter(value, column.type()));
        }
        return values;
    }
}
