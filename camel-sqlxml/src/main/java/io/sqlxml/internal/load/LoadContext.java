package io.sqlxml.internal.load;

import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.write.RowWriter;
import io.sqlxml.internal.write.plan.PlanCheck;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state that all records of one load share: the plan, the settings, the row writer and the values of {@code set}.
 */
final class LoadContext {
    final LoadSettings settings;
    final RowWriter writer;
    final NodePlan[] nodes;
    final TargetTable[] targets;
    final PlanCheck planCheck;

    /** The values of the option {@code set}, by table and column. The entry is null for a table that has none. */
    private final @Nullable Object[] @Nullable [] setValues;

    LoadContext(LoadPlan plan, LoadSettings settings, RowWriter writer, List<@Nullable Object> values) {
        this.settings = settings;
        this.writer = writer;
        nodes = plan.nodes().toArray(NodePlan[]::new);
        targets = plan.plan().targets().toArray(TargetTable[]::new);
        planCheck = writer.planCheck();
        setValues = new Object[targets.length][];
        for (int i = 0; i < values.size(); i++) {
            LoadPlan.SetColumn column = plan.setColumns().get(i);
            Object value = values.get(i);
            if (setValues[column.table()] == null) {
                setValues[column.table()] = new Object[targets[column.table()].columns.size()];
            }
            try {
                setValues[column.table()][column.converter().position] =
                        value == null ? RowValues.NULL : column.converter().convert(Values.text(value), planCheck);
            } catch (Failure badValue) {
                throw badValue.withText("The option set." + settings.set().get(i) + " does not fit. ", "");
            }
        }
    }

    @Nullable
    Object @Nullable [] setValuesOf(int table) {
        return setValues[table];
    }
}
