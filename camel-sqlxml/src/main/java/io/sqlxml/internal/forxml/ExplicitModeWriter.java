package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.ExplicitColumn.Directive;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.tsql.translate.ResultColumn;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows in FOR XML EXPLICIT mode. Each row starts the element that its Tag column identifies, inside the open
 * element that its Parent column identifies.
 */
final class ExplicitModeWriter implements ModeWriter {
    private final OutputColumn tagColumn;
    private final OutputColumn parentColumn;
    private final Map<Long, ExplicitTag> tags = new LinkedHashMap<>();
    private final List<ExplicitTag> open = new ArrayList<>();
    private final Limits limits;

    /** The values of an element that is not written yet, because later rows may add to its IDREFS or NMTOKENS lists. */
    private final @Nullable Object[] pendingValues;

    private @Nullable ExplicitTag pendingTag;
    private @Nullable Failure pendingFault;

    ExplicitModeWriter(ForXmlSpec spec) {
        List<OutputColumn> outputColumns = OutputColumn.of(spec);
        if (outputColumns.size() < 3) {
            throw ForXmlClause.fault(
                    6801, "FOR XML EXPLICIT needs Tag, Parent and at least one more column", "Add them.");
        }
        tagColumn = leading(outputColumns.get(0), "Tag", 6803);
        parentColumn = leading(outputColumns.get(1), "Parent", 6804);
        limits = spec.output().limits();
        pendingValues = new Object[outputColumns.size()];
        Map<Long, List<ExplicitColumn>> byTag = new LinkedHashMap<>();
        for (OutputColumn outputColumn : outputColumns.subList(2, outputColumns.size())) {
            ExplicitColumn column = ExplicitColumn.of(outputColumn, spec.clause());
            byTag.computeIfAbsent(column.tag(), absent -> new ArrayList<>()).add(column);
        }
        byTag.forEach((number, columns) -> tags.put(number, new ExplicitTag(columns, spec.output())));
    }

    private static OutputColumn leading(OutputColumn outputColumn, String name, int typeFault) {
        if (!name.equalsIgnoreCase(outputColumn.metadata().name())) {
            throw outputColumn.fault(
                    6820, "stands where EXPLICIT needs the column " + name, "Begin with Tag and Parent.");
        } else if (!outputColumn.is(ValueKind.INTEGER)
                && !outputColumn.metadata().type().equals(ResultColumn.UNKNOWN)) {
            throw outputColumn.fault(typeFault, "has to be an integer", "Cast it to int.");
        }
        return outputColumn;
    }

    Collection<ExplicitTag> tags() {
        return tags.values();
    }

    @Override
    public boolean needsXsi() {
        return tags.values().stream()
                .flatMap(tag -> tag.columns.stream())
                .anyMatch(column -> column.directive() == Directive.ELEMENTXSINIL);
    }

    @Override
    public void row(ResultRow row, ElementWriter elements) {
        Object number = tagColumn.read(row);
        if (!(number instanceof Long tagNumber) || tagNumber < 1) {
            throw fault(6803, "the Tag " + (number == null ? "NULL" : number), "Give each row a Tag of 1 or more.");
        }
        ExplicitTag tag = tags.get(tagNumber);
        if (tag == null) {
            throw fault(6806, "the Tag " + number + ", which no column has", "Add a column for it.");
        }
        if (addsToList(tag, row, elements)) {
            return;
        }
        writePending(elements);
        int depth = depthUnder(parentColumn.read(row) instanceof Long parent ? parent : 0, tag);
        open.subList(depth, open.size()).clear();
        open.add(tag);
        elements.endTo(depth);
        if (tag.lists.isEmpty()) {
            tag.open(row, elements);
        } else {
            tag.columns.forEach(column -> pendingValues[column.outputColumn().position()] =
                    column.outputColumn().read(row));
            pendingTag = tag;
        }
    }

    /** Returns the number of elements that stay open around the new one. */
    private int depthUnder(long parent, ExplicitTag tag) {
        if (parent == 0) {
            return 0;
        } else if (parent < 0) {
            throw fault(6804, "the Parent " + parent, "Give NULL, 0 or the number of a tag.");
        } else if (!tags.containsKey(parent)) {
            throw fault(6807, "the Parent " + parent + ", which no column has", "Add a column for it.");
        }
        int depth = open.indexOf(tags.get(parent)) + 1;
        if (parent == tag.number || open.subList(0, depth).contains(tag)) {
            throw fault(
                    6805,
                    "the Tag " + tag.number + " inside an element of that same tag",
                    "Give each depth a tag of its own.");
        } else if (depth == 0) {
            throw fault(
                    6833,
                    "the Tag " + tag.number + " and the Parent " + parent + ", which is not open",
                    "Make ORDER BY put each parent directly before its children.");
        }
        return depth;
    }

    private boolean addsToList(ExplicitTag tag, ResultRow row, ElementWriter elements) {
        boolean added = false;
        for (ExplicitColumn column : tag.lists) {
            OutputColumn outputColumn = column.outputColumn();
            Object value = outputColumn.read(row);
            if (value == null) {
                continue;
            } else if (!tag.equals(pendingTag)) {
                throw outputColumn.withColumnName(fault(
                        6826,
                        "a value for this list, but does not follow the row of its element",
                        "Select that row with NULL in this column, and sort it first."));
            }
            StringBuilder list = pendingValues[outputColumn.position()] instanceof StringBuilder begun
                    ? begun.append(' ')
                    : new StringBuilder();
            pendingValues[outputColumn.position()] = list.append(outputColumn.text(value));
            try {
                limits.checkValueLength(list.length());
            } catch (Failure tooLong) {
                list.setLength(0);
                reject(outputColumn.withColumnName(tooLong), elements.xml.count(), elements);
            }
            added = true;
        }
        return added;
    }

    private void writePending(ElementWriter elements) {
        if (pendingTag != null) {
            pendingTag.open(position -> pendingValues[position], elements);
            pendingTag = null;
        }
        if (pendingFault != null) {
            elements.xml.reject(pendingFault);
            pendingFault = null;
        }
    }

    /** With NULL in its list column, a row would start an element instead of adding to the pending one. */
    @Override
    public @Nullable Object substitute(int position) {
        boolean inList = tags.values().stream()
                .flatMap(tag -> tag.lists.stream())
                .anyMatch(column -> column.outputColumn().position() == position);
        return inList ? "" : null;
    }

    /** The last row belongs to the innermost open element, or to the pending one. */
    @Override
    public void reject(Failure fault, long before, ElementWriter elements) {
        if (pendingTag == null || !elements.xml.reportsFaults()) {
            elements.xml.reject(fault);
        } else if (pendingFault == null) {
            pendingFault = fault;
        }
    }

    private static Failure fault(int number, String what, String remedy) {
        return Failure.data("A row has " + what + " (SQL Server error " + number + "). " + remedy);
    }

    @Override
    public void finish(ElementWriter elements) {
        writePending(elements);
        open.clear();
    }
}
