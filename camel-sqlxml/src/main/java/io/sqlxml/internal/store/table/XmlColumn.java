package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.schema.SchemaCollection;
import io.sqlxml.internal.store.xquery.XmlValue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A column that holds xml values.
 *
 * @param collection its schemas, if it is typed; they are compiled on first use
 * @param document whether it is declared DOCUMENT
 */
public record XmlColumn(
        Table table, Column column, @Nullable Supplier<SchemaCollection> collection, boolean document) {
    public boolean isTyped() {
        return collection != null;
    }

    /** Parses and validates a value that is to be stored. */
    public XmlValue parseAndValidate(String text, XmlStore store) {
        try {
            XmlValue value = store.parse(text);
            if (collection != null) {
                collection.get().validate(value.tree(), document);
            }
            return value;
        } catch (Failure failure) {
            throw failure.reworded("Column " + table.name() + "." + column.name() + " cannot take this value. ", "")
                    .inTable(table.name())
                    .inColumn(column.name());
        }
    }
}
