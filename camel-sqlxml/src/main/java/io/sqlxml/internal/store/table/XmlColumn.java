package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.schema.SchemaCollection;
import io.sqlxml.internal.store.xquery.XmlValue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An xml column, with the schema collection that its values must satisfy if it is typed.
 *
 * @param collection supplies the collection, which is compiled on first use; null if the column is untyped
 * @param document whether it is declared DOCUMENT, as opposed to CONTENT
 */
public record XmlColumn(
        Table table, Column column, @Nullable Supplier<SchemaCollection> collection, boolean document) {
    public boolean isTyped() {
        return collection != null;
    }

    public XmlValue parseAndValidate(String text, XmlStore store) {
        try {
            XmlValue value = store.parse(text, collection == null ? null : collection.get());
            if (collection != null) {
                collection.get().validate(value.nodes(), document);
            }
            return value;
        } catch (Failure failure) {
            throw failure.withText("Column " + table.name() + "." + column.name() + " cannot take this value. ", "")
                    .inTable(table.name())
                    .inColumn(column.name());
        }
    }
}
