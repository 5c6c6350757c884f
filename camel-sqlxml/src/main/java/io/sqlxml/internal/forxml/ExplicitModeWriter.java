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
    private final OutputColumn tagCell;
    private final OutputColumn parentCell;
    private final Map<Long, ExplicitTag> tags = new LinkedHashMap<>();
    private final List<ExplicitTag> open = new ArrayList<>();
    private final Limits limits;

    /** The values of an element that is not written yet, because later rows may add to its IDREFS or NMTOKENS lists. */
    private final @Nullable Object[] held;

    private @Nullable ExplicitTag waiting;

    ExplicitModeWriter(ForXmlSpec spec) {
        List<OutputColumn> cells = OutputColumn.of(spec);
        if (cells.size() < 3) {
            throw ForXmlClause.fault(
                    6801, "FOR XML EXPLICIT needs Tag, Parent and at least one more column", "Add them.");
        }
        tagCell = leading(cells.get(0), "Tag", 6803);
        parentCell = leading(cells.get(1), "Parent", 6804);
        limits = spec.output().limits();
        held = new Object[cells.size()];
        Map<Long, List<ExplicitColumn>> byTag = new LinkedHashMap<>();
        for (OutputColumn cell : cells.subList(2, cells.size())) {
            ExplicitColumn column = ExplicitColumn.of(cell, spec.clause());
            byTag.computeIfAbsent(column.tag(), absent -> new ArrayList<>()).add(column);
        }
        byTag.forEach((number, columns) -> tags.put(number, new ExplicitTag(columns, spec.output())));
    }

    private static OutputColumn leading(OutputColumn cell, String name, int typeFault) {
        if (!name.equalsIgnoreCase(cell.column().name())) {
            throw cell.fault(6820, "stands where EXPLICIT needs the column " + name, "Begin with Tag and Parent.");
        } else if (!cell.is(ValueKind.INTEGER) && !cell.column().type().equals(ResultColumn.UNKNOWN)) {
            throw cell.fault(typeFault, "has to be an integer", "Cast it to int.");
        }
        return cell;
    }

    Collection<ExplicitTag> tags() {
        return tags.values();
    }

    @Override
    public boolean needsXsi() {
        return tags.values().stream()
                .flatMap(tag -> tag.columns.stream())
                .anyMatch(column -> column.form() == Directive.ELEMENTXSINIL);
    }

    @Override
    public void row(ResultRow row, ElementWriter elements) {
        Object number = tagCell.read(row);
        if (!(number instanceof Long tagNumber) || tagNumber < 1) {
            throw fault(6803, "the Tag " + (number == null ? "NULL" : number), "Give each row a Tag of 1 or more.");
        }
        ExplicitTag tag = tags.get(tagNumber);
        if (tag == null) {
            throw fault(6806, "the Tag " + number + ", which no column has", "Add a column for it.");
        }
        if (addsToList(tag, row)) {
            return;
        }
        release(elements);
        int depth = depthUnder(parentCell.read(row) instanceof Long parent ? parent : 0, tag);
        open.subList(depth, open.size()).clear();
        open.add(tag);
        elements.endTo(depth);
        if (tag.lists.isEmpty()) {
            tag.open(row, elements);
        } else {
            tag.columns.forEach(
                    column -> held[column.cell().position()] = column.cell().read(row));
            waiting = tag;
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

    private boolean addsToList(ExplicitTag tag, ResultRow row) {
        boolean added = false;
        for (ExplicitColumn column : tag.lists) {
            OutputColumn cell = column.cell();
            Object value = cell.read(row);
            if (value == null) {
                continue;
            } else if (!tag.equals(waiting)) {
                throw cell.named(fault(
                        6826,
                        "a value for this list, but does not follow the row of its element",
                        "Select that row with NULL in this column, and sort it first."));
            }
            StringBuilder list =
                    held[cell.position()] instanceof StringBuilder begun ? begun.append(' ') : new StringBuilder();
            held[cell.position()] = list.append(cell.text(value));
            limits.checkValueLength(list.length());
            added = true;
        }
        return added;
    }

    private void release(ElementWriter elements) {
        if (waiting != null) {
            waiting.open(position -> held[position], elements);
            waiting = null;
        }
    }

    private static Failure fault(int number, String what, String remedy) {
        return Failure.data("A row has " + what + " (SQL Server error " + number + "). " + remedy);
    }

    @Override
    public void finish(ElementWriter elements) {
        release(elements);
        open.clear();
    }
}
