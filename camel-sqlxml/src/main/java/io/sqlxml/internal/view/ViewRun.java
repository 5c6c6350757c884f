package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.forxml.XmlOutput;
import io.sqlxml.internal.forxml.XmlResult;
import io.sqlxml.internal.tsql.Execution;
import io.sqlxml.internal.tsql.Row;
import io.sqlxml.internal.tsql.Selects;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One run of a view. Each statement is read to its end before the next begins, since some drivers would pull an open
 * result into memory. A collection is fetched when the first parent asks for it.
 */
final class ViewRun {
    private final Execution execution;
    private final RowStore store;
    private boolean anyRow;

    ViewRun(Execution execution, RowStore store) {
        this.execution = execution;
        this.store = store;
    }

    /** Writes until {@code wanted} elements are there, and finishes the result. */
    void write(ViewPlan plan, XmlResult result, XmlOutput output, long wanted) {
        ViewWriter writer = new ViewWriter(result.writer(), output, plan.places(), this::find);
        RowStore.Rows rows = plan.selected().isEmpty() ? null : select(plan);
        for (@Nullable String[] row; rows != null && result.count() < wanted && (row = rows.next()) != null; ) {
            Place place = plan.selected().get(Integer.parseInt(requireNonNull(row[row.length - 1])));
            writer.write(place, row);
            anyRow |= place.node.table() != null && result.count() > 0;
        }
        result.finish(anyRow);
    }

    /** Each row ends with the number of its route. */
    private RowStore.@Nullable Rows select(ViewPlan plan) {
        Selection selection = plan.selection();
        RowStore.Groups groups = store.new Groups(false);
        Selects.read(execution, selection.sql(), selection.types(), row -> {
            int route = ((Number) requireNonNull(row.get(0))).intValue();
            @Nullable
            String[] texts = plan.selected()
                    .get(route)
                    .layout
                    .read(row, selection.offsets().get(route));
            texts = Arrays.copyOf(texts, texts.length + 1);
            texts[texts.length - 1] = String.valueOf(route);
            groups.add("", texts);
        });
        groups.finish();
        return groups.find("");
    }

    private RowStore.@Nullable Rows find(Place collection, @Nullable String[] parent) {
        Place.Source source = requireNonNull(collection.source);
        RowStore.Groups groups = source.groups != null ? source.groups : fetch(source.statement, collection.layout);
        source.groups = groups;
        String key = "";
        for (int slot : collection.parentKey) {
            String part = parent[slot];
            if (part == null) {
                return null;
            }
            key = groups.hasLongKeys() ? part : extended(key, part);
        }
        RowStore.Rows rows = groups.find(key);
        anyRow |= rows != null;
        return rows;
    }

    private RowStore.Groups fetch(Children statement, Layout layout) {
        RowStore.Groups groups = store.new Groups(statement.hasLongKey());
        Selects.read(
                execution,
                statement.sql(),
                statement.types(),
                row -> groups.add(key(statement, row), layout.read(row, statement.offset())));
        groups.finish();
        return groups;
    }

    private static Object key(Children statement, Row row) {
        if (statement.hasLongKey()) {
            return requireNonNull(row.get(0));
        }
        String key = "";
        for (int i = 0; i < statement.keys(); i++) {
            key = extended(key, NodeText.key(requireNonNull(row.get(i))));
        }
        return key;
    }

    private static String extended(String key, String part) {
        return key + part.length() + ":" + part;
    }
}
