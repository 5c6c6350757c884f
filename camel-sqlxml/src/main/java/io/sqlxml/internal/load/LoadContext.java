package io.sqlxml.internal.load;

import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.EntryNames;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.write.RowWriter;
import io.sqlxml.internal.write.plan.PlanCheck;
import io.sqlxml.internal.xml.XmlReader;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state that all records of one load share: the plan, the settings, the row writer, the values of {@code set},
 * and the count of what is left out.
 */
final class LoadContext {
    final LoadSettings settings;
    final RowWriter writer;
    final NodePlan[] nodes;
    final TargetTable[] targets;
    final PlanCheck planCheck;
    final MappingIndex mappingIndex;
    final EntryNames entries;
    final OmittedContent omitted;

    /** The values of the option {@code set}, by table and column. The entry is null for a table that has none. */
    private final @Nullable Object[] @Nullable [] setValues;

    LoadContext(
            LoadPlan plan, LoadSettings settings, RowWriter writer, EntryNames entries, List<@Nullable Object> values) {
        this.entries = entries;
        mappingIndex = plan.mappingIndex();
        omitted = new OmittedContent(settings.failsOnUndescribed());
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

    /** Counts the node at the parser's position as left out, or refuses it under {@code undescribed=fail}. */
    void omit(OmittedContent.DocumentPath path, OmittedContent.OmissionCause cause, XmlReader xml) {
        omitted.add(path, cause, xml.line(), entries.current());
    }

    @Nullable
    Object @Nullable [] setValuesOf(int table) {
        return setValues[table];
    }
}
