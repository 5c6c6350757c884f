package io.sqlxml.internal.load;

import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.write.RowWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the records of one load share. */
final class LoadContext {
    final LoadSettings settings;
    final RowWriter writer;
    final NodePlan[] nodes;
    final TargetTable[] targets;
    final Runnable checkPlan;

    /** For each table, what the option {@code set} puts in each column; null for a table that it leaves alone. */
    private final @Nullable Object[] @Nullable [] setValues;

    LoadContext(LoadPlan plan, LoadSettings settings, RowWriter writer, List<@Nullable Object> values) {
        this.settings = settings;
        this.writer = writer;
        nodes = plan.nodes().toArray(NodePlan[]::new);
        targets = plan.plan().targets().toArray(TargetTable[]::new);
        checkPlan = writer::checkPlan;
        setValues = new Object[targets.length][];
        for (int i = 0; i < values.size(); i++) {
            LoadPlan.SetColumn column = plan.setColumns().get(i);
            Object value = values.get(i);
            if (setValues[column.table()] == null) {
                setValues[column.table()] = new Object[targets[column.table()].columns.size()];
            }
            try {
                setValues[column.table()][column.converter().position] =
                        value == null ? RowValues.NULL : column.converter().convert(Values.text(value), checkPlan);
            } catch (Failure badValue) {
                throw badValue.reworded("The option set." + settings.set().get(i) + " does not fit. ", "");
            }
        }
    }

    @Nullable
    Object @Nullable [] setValuesOf(int table) {
        return setValues[table];
    }
}
