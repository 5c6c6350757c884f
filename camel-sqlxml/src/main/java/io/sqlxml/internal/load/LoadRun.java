package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.write.Row;
import io.sqlxml.internal.jdbc.write.RowWriter;
import io.sqlxml.internal.jdbc.write.Target;
import io.sqlxml.internal.value.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the records of one load share. */
final class LoadRun {
    final LoadSettings settings;
    final RowWriter writer;
    final NodePlan[] nodes;
    final Target[] targets;
    final Runnable doubt;

    /** For each table, what the option {@code set} puts in each column; null for a table that it leaves alone. */
    private final @Nullable Object[] @Nullable [] setValues;

    LoadRun(LoadPlan plan, LoadSettings settings, RowWriter writer, List<@Nullable Object> values) {
        this.settings = settings;
        this.writer = writer;
        nodes = plan.nodes().toArray(NodePlan[]::new);
        targets = plan.plan().targets().toArray(Target[]::new);
        doubt = writer::checkPlan;
        setValues = new Object[targets.length][];
        for (int i = 0; i < values.size(); i++) {
            LoadPlan.SetColumn column = plan.setColumns().get(i);
            Object value = values.get(i);
            if (setValues[column.table()] == null) {
                setValues[column.table()] =
                        new Object[targets[column.table()].columns().size()];
            }
            try {
                setValues[column.table()][column.field().position] =
                        value == null ? Row.NULL : column.field().convert(Values.text(value), doubt);
            } catch (Failure unfit) {
                throw unfit.reworded("The option set." + settings.set().get(i) + " does not fit. ", "");
            }
        }
    }

    @Nullable
    Object @Nullable [] setValuesOf(int table) {
        return setValues[table];
    }
}
