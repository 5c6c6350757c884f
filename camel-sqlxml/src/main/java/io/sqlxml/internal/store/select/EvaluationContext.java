package io.sqlxml.internal.store.select;

import io.sqlxml.internal.store.index.ContainsPredicate;
import io.sqlxml.internal.store.xquery.XmlValue;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.translate.Arguments;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The state of one execution of a SELECT: its arguments, the current database row, and the current node of each APPLY.
 * Not thread-safe.
 */
final class EvaluationContext {
    final Arguments arguments;
    final Function<String, @Nullable Object> variables;

    /** The current node of each APPLY, which is null where an OUTER APPLY has found none. */
    final @Nullable XmlValue[] nodes;

    private final Map<String, ContainsPredicate> searches = new HashMap<>();
    private final Map<Integer, XmlValue> documents = new HashMap<>();
    private ResultRow row = position -> null;

    EvaluationContext(Arguments arguments, Function<String, @Nullable Object> variables, int applies) {
        this.arguments = arguments;
        this.variables = variables;
        nodes = new XmlValue[applies];
    }

    void moveTo(ResultRow next) {
        row = next;
        documents.clear();
    }

    @Nullable
    Object get(int position) {
        return row.get(position);
    }

    /** Returns the xml value in that column. It is parsed only once per row. */
    @Nullable
    XmlValue document(int position, Function<String, XmlValue> parser) {
        return documents.computeIfAbsent(
                position, unused -> get(position) instanceof String text ? parser.apply(text) : null);
    }

    ContainsPredicate search(String condition) {
        return searches.computeIfAbsent(condition, ContainsPredicate::new);
    }
}
