package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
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
    private final GroupedRows groupedRows;
    private boolean anyRow;

    ViewExecution(QueryExecution execution, GroupedRows groupedRows) {
        this.execution = execution;
        this.groupedRows = groupedRows;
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
        SelectedElementsQuery query = plan.selectedElementsQuery();
        GroupedRows.Groups groups = groupedRows.new Groups(false);
        execution.forEachRow(query.sql(), query.types(), row -> {
            int pathIndex = ((Number) requireNonNull(row.get(0))).intValue();
            @Nullable
            String[] texts = plan.selected()
                    .get(pathIndex)
                    .layout
                    .read(row, query.offsets().get(pathIndex));
            texts = Arrays.copyOf(texts, texts.length + 1);
            texts[texts.length - 1] = String.valueOf(pathIndex);
            groups.add("", texts);
        });
        groups.finish();
        return groups.find("");
    }

    private GroupedRows.@Nullable GroupCursor find(OutputNode nested, @Nullable String[] parent) {
        OutputNode.ChildRows childRows = requireNonNull(nested.childRows);
        GroupedRows.Groups groups =
                childRows.groups != null ? childRows.groups : fetch(childRows.statement, nested.layout);
        childRows.groups = groups;
        String key = "";
        for (int slot : nested.parentKey) {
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
        GroupedRows.Groups groups = groupedRows.new Groups(statement.hasLongKey());
        execution.forEachRow(statement.sql(), statement.types(), row -> {
            Object key = keyIfReadable(statement, row);
            if (key != null) {
                groups.add(key, layout.read(row, statement.offset()));
            }
        });
        groups.finish();
        return groups;
    }

    /** The parent has the same key, and fails by it when it is written. So its child rows are not needed. */
    private static @Nullable Object keyIfReadable(ChildRowsQuery statement, ResultRow row) {
        try {
            return key(statement, row);
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DATA) {
                throw failure;
            }
            return null;
        }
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
