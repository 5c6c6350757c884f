package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary column that the store fills with the result of {@code value()} or {@code query()} on an xml column of the
 * same row, so that plain SQL can read and index it.
 */
public record PromotedColumn(Column column, Column source, XmlMethod method) {
    public static PromotedColumn of(Definition entry, StoredTable table) {
        return new PromotedColumn(
                table.column(entry.name()),
                table.column(entry.column()),
                DefinitionClauses.method(call(entry.detail()), table.store()));
    }

    /** Parses {@code x.value(..)} or {@code x.query(..)}. */
    public static Expr.Method call(String text) {
        if (DefinitionClauses.expression(text) instanceof Expr.Method call
                && call.target() instanceof Expr.Name
                && (call.name().equals("value") || call.name().equals("query"))) {
            return call;
        }
        throw Failure.definition(
                "A promoted column is one value() or query() of an xml column, not " + text + ". Correct it.");
    }

    /** Whether its value depends only on the XML, and not on other columns through {@code sql:column}. */
    public boolean isSelfContained() {
        return method.query().columns().isEmpty();
    }

    public @Nullable Object valueFor(StoredRow row) {
        try {
            return fit(method.call(row.xml(source), row), column);
        } catch (Failure failure) {
            throw row.withContext(failure, "The promoted column " + column.name())
                    .inColumn(column.name());
        }
    }

    /** Converts a value to the column's actual type, which may be of another kind or precision than the T-SQL type. */
    static @Nullable Object fit(@Nullable Object value, Column column) {
        try {
            Object converted = Values.convert(value, column.type().kind());
            return converted == null ? null : Values.fit(converted, column.type());
        } catch (BadValueException e) {
            throw Failure.data("The column " + column.name() + " needs " + e.expected() + " but got "
                    + Failure.quote(value) + ". " + e.remedy());
        }
    }
}
