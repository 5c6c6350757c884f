package io.sqlxml.internal.store.select;

import io.sqlxml.internal.store.index.TextSearch;
import io.sqlxml.internal.store.xquery.XmlValue;
import io.sqlxml.internal.tsql.Arguments;
import io.sqlxml.internal.tsql.Row;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One run of a SELECT, at its present row and nodes. It serves one thread. */
final class Frame {
    final Arguments arguments;
    final Function<String, @Nullable Object> variables;

    /** The present node of each APPLY. */
    final @Nullable XmlValue[] nodes;

    private final Map<String, TextSearch> searches = new HashMap<>();
    private final Map<Integer, XmlValue> documents = new HashMap<>();
    private Row row = position -> null;

    Frame(Arguments arguments, Function<String, @Nullable Object> variables, int applies) {
        this.arguments = arguments;
        this.variables = variables;
        nodes = new XmlValue[applies];
    }

    void moveTo(Row next) {
        row = next;
        documents.clear();
    }

    @Nullable
    Object get(int position) {
        return row.get(position);
    }

    /** The xml value in that column, which is parsed once a row. */
    @Nullable
    XmlValue document(int position, Function<String, XmlValue> parser) {
        return documents.computeIfAbsent(
                position, unused -> get(position) instanceof String text ? parser.apply(text) : null);
    }

    TextSearch search(String condition) {
        return searches.computeIfAbsent(condition, TextSearch::new);
    }
}
