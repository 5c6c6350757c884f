package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.forxml.OutputSettings;
import io.sqlxml.internal.forxml.XmlResult;
import io.sqlxml.internal.tsql.run.QueryExecution;
import io.sqlxml.internal.tsql.run.ResultRow;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One run of a view: it executes the plan's queries and passes their rows to a {@link ViewWriter}. The rows of a nested
 * node are fetched when the first parent needs them. Each result set is read to its end before the next query starts,
 * because some drivers would otherwise load the open one into memory.
 */
final class ViewExecution {
    private final QueryExecution execution;
    private final GroupedRows store;
    private boolean anyRow;

    ViewExecution(QueryExecution execution, GroupedRows store) {
        this.execution = execution;
        this.store = store;
    }

    /** Writes at most {@code wanted} elements, and finishes the result. */
    void write(ViewPlan plan, XmlResult result, OutputSettings output, long wanted) {
        ViewWriter writer = new ViewWriter(result.writer(), output, plan.tree(), this::find);
        GroupedRows.GroupCursor rows = plan.selected().isEmpty() ? null : select(plan);
        for (@Nullable String[] row; rows != null && result.count() < wanted && (row = rows.next()) != null; ) {
            OutputNode outputNode = plan.selected().get(Integer.parseInt(requireNonNull(row[row.length - 1])));
            writer.write(outputNode, row);
            anyRow |= outputNode.node.table() != null && result.count() > 0;
        }
        result.finish(anyRow);
    }

    /** Fetches the rows of the selected elements. The index of its path is appended to each row. */
    private GroupedRows.@Nullable GroupCursor select(ViewPlan plan) {
        SelectedElementsQuery selection = plan.selection();
        GroupedRows.Groups groups = store.new Groups(false);
        execution.forEachRow(selection.sql(), selection.types(), row -> {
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

    private GroupedRows.@Nullable GroupCursor find(OutputNode collection, @Nullable String[] parent) {
        OutputNode.ChildRows source = requireNonNull(collection.source);
        GroupedRows.Groups groups = source.groups != null ? source.groups : fetch(source.statement, collection.layout);
        source.groups = groups;
        String key = "";
        for (int slot : collection.parentKey) {
            String part = parent[slot];
            if (part == null) {
                return null;
            }
            key = groups.hasLongKeys() ? part : extended(key, part);
        }
        GroupedRows.GroupCursor rows = groups.find(key);
        anyRow |= rows != null;
        return rows;
    }

    private GroupedRows.Groups fetch(ChildRowsQuery statement, RowLayout layout) {
        GroupedRows.Groups groups = store.new Groups(statement.hasLongKey());
        execution.forEachRow(
                statement.sql(),
                statement.types(),
                row -> groups.add(key(statement, row), layout.read(row, statement.offset())));
        groups.finish();
        return groups;
    }

    private static Object key(ChildRowsQuery statement, ResultRow row) {
        if (statement.hasLongKey()) {
            return requireNonNull(row.get(0));
        }
        String key = "";
        for (int i = 0; i < statement.keys(); i++) {
            key = extended(key, NodeTextFormatter.key(requireNonNull(row.get(i))));
        }
        return key;
    }

    private static String extended(String key, String part) {
        return key + part.length() + ":" + part;
    }
}
