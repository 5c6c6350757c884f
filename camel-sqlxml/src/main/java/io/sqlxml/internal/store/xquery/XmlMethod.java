package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A compiled call of {@code value()}, {@code query()}, {@code exist()} or {@code nodes()}, without the column or node
 * that it is called on.
 *
 * @param valueType the SQL type for {@code value()}, and null for the other methods
 */
public record XmlMethod(String name, XQuery query, @Nullable ValueMethodType valueType) {
    /** Compiles the call, or throws a definition failure. */
    public static XmlMethod of(Expr.Method call, Map<String, String> namespaces, XQueryEngine engine) {
        String name = call.name();
        if (!Set.of("value", "query", "exist", "nodes").contains(name)) {
            throw Failure.definition(
                    "The method " + name + "() cannot stand here. Use value(), query(), exist() or nodes();"
                            + " modify() is sqlxml:store with action=modify.");
        }
        boolean value = name.equals("value");
        List<String> texts = call.arguments().stream()
                .filter(Expr.Text.class::isInstance)
                .map(text -> ((Expr.Text) text).value())
                .toList();
        if (texts.size() != call.arguments().size() || texts.size() != (value ? 2 : 1)) {
            throw Failure.definition(name + "() takes " + (value ? "an XQuery and a type, each" : "an XQuery")
                    + " as a string literal. Pass values in with sql:variable(\"@name\").");
        }
        return new XmlMethod(
                name, engine.compile(texts.get(0), namespaces), value ? ValueMethodType.of(texts.get(1)) : null);
    }

    /** The type of the result. */
    public ColumnType type() {
        return valueType != null
                ? valueType.type()
                : name.equals("exist") ? ColumnType.of(ValueKind.BOOLEAN, "BIT") : ColumnType.of(ValueKind.XML, "XML");
    }

    /** Calls the method, which must not be {@code nodes()}. Returns null if the subject is null. */
    public @Nullable Object call(@Nullable XmlValue subject, SqlBindings bindings) {
        if (subject == null) {
            return null;
        } else if (valueType != null) {
            return query.value(subject, bindings, valueType);
        }
        return name.equals("exist") ? (Object) query.exist(subject, bindings) : query.query(subject, bindings);
    }
}
