package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.BatchedWrites;
import io.sqlxml.internal.store.index.KeyColumns;
import io.sqlxml.internal.store.xquery.ValueMethodType;
import io.sqlxml.internal.store.xquery.XQuery;
import io.sqlxml.internal.store.xquery.XQueryEngine;
import io.sqlxml.internal.store.xquery.XmlValue;
import io.sqlxml.internal.tsql.syntax.Token;
import io.sqlxml.internal.tsql.syntax.TokenStream;
import io.sqlxml.internal.tsql.syntax.TypeName;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table that the store fills from an xml column, with one row for each node that an XQuery selects. A row holds the
 * source row's primary key, the node's ordinal, and values read from the node. Unlike a {@link PromotedColumn}, it can
 * hold a property that occurs several times in a document.
 */
public record PropertyTable(Table table, Column source, Layout layout, List<Column> columns, KeyColumns keys) {
    public static final String ORDINAL = "ordinal";

    /** One entry of the COLUMNS clause. */
    public record Property(String name, ValueMethodType type, XQuery query) {}

    /** The parsed NODES and COLUMNS clauses of CREATE PROPERTY TABLE. */
    public record Layout(XQuery nodes, List<Property> properties) {
        public static Layout read(String text, XQueryEngine engine) {
            TokenStream in = new TokenStream(text);
            in.expect("NODES");
            XQuery nodes = engine.compile(in.string(), Map.of());
            in.expect("COLUMNS");
            Layout layout = new Layout(
                    nodes,
                    in.inParentheses(() -> in.list(() -> {
                        String name = in.name();
                        int start = in.peek().start();
                        TypeName.read(in);
                        return new Property(
                                name,
                                ValueMethodType.of(
                                        text.substring(start, in.peek(-1).end())),
                                engine.compile(in.string(), Map.of()));
                    })));
            if (!in.lookingAt(Token.Category.END)) {
                throw in.expected("the end of the statement");
            }
            layout.queries().forEach(DefinitionClauses::refuseVariables);
            return layout;
        }

        public List<XQuery> queries() {
            return Stream.concat(Stream.of(nodes), properties.stream().map(Property::query))
                    .toList();
        }
    }

    public static PropertyTable of(Table table, Column source, Layout layout, KeyColumns keys, Dialect dialect) {
        return new PropertyTable(
                table,
                source,
                layout,
                layout.properties.stream()
                        .map(property -> table.column(property.name, dialect))
                        .toList(),
                keys);
    }

    List<List<@Nullable Object>> rowsFor(StoredRow row) {
        XmlValue document = row.xml(source);
        List<List<@Nullable Object>> rows = new ArrayList<>();
        try {
            for (XmlValue node : document == null ? List.<XmlValue>of() : layout.nodes.nodes(document, row)) {
                List<@Nullable Object> values = KeyColumns.plus(row.key(), rows.size() + 1L);
                for (int i = 0; i < columns.size(); i++) {
                    values.add(value(i, node, row));
                }
                rows.add(values);
            }
        } catch (Failure failure) {
            throw row.withContext(failure, "The property table " + table.name());
        }
        return rows;
    }

    private @Nullable Object value(int position, XmlValue node, StoredRow row) {
        Property property = layout.properties.get(position);
        try {
            return PromotedColumn.fit(property.query.value(node, row, property.type), columns.get(position));
        } catch (Failure failure) {
            throw failure.withText("Column " + property.name + ": ", "").inColumn(property.name);
        }
    }

    void delete(List<Object> key, BatchedWrites writes) {
        writes.execute("DELETE FROM " + table.sql() + keys.whereKey(), KeyColumns.plus(key));
    }

    void insert(List<List<@Nullable Object>> rows, BatchedWrites writes) {
        List<String> names = new ArrayList<>(keys.quotedNames());
        names.add(ORDINAL);
        columns.forEach(column -> names.add(column.sql()));
        rows.forEach(values -> writes.insert(table.sql(), names, values));
    }
}
