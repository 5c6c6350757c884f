package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.Values;
import org.jspecify.annotations.Nullable;

/** A real column that holds what a method gives. */
public record PromotedColumn(Column column, Column source, XmlMethod method) {
    public static PromotedColumn of(Definition entry, StoredTable table) {
        return new PromotedColumn(
                table.column(entry.name()),
                table.column(entry.column()),
                DefinitionClauses.method(call(entry.detail()), table.store()));
    }

    /** Reads {@code x.value(..)} or {@code x.query(..)}. */
    public static Expr.Method call(String text) {
        if (DefinitionClauses.expression(text) instanceof Expr.Method call
                && call.target() instanceof Expr.Name
                && (call.name().equals("value") || call.name().equals("query"))) {
            return call;
        }
        throw Failure.definition(
                "A promoted column is one value() or query() of an xml column, not " + text + ". Correct it.");
    }

    /** Whether the XML alone decides its value. */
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

    /** A database may hold a type in a column of another kind, or with less precision. */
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
