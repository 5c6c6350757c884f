package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows in FOR XML PATH mode. Each column name is a path such as {@code Address/@City}. The paths are merged into
 * one tree of elements, which is written for every row.
 */
final class PathModeWriter implements ModeWriter {
    private static final Pattern INSTRUCTION = Pattern.compile("processing-instruction\\((.*)\\)");

    private enum NodeTest {
        /** Text, or the nodes of an xml-typed value. */
        CONTENT,
        TEXT,
        DATA,
        COMMENT,
        INSTRUCTION
    }

    private sealed interface PathNode {}

    /** A column that is written as content. {@code target} is used only for a processing instruction. */
    private record Leaf(OutputColumn column, NodeTest nodeTest, String target) implements PathNode {}

    /** @param columns all the columns in this element and its descendants; they are adjacent in the select list */
    private record PathElement(
            String name, Map<String, OutputColumn> attributes, List<PathNode> content, List<OutputColumn> columns)
            implements PathNode {
        PathElement(String name) {
            this(name, new LinkedHashMap<>(), new ArrayList<>(), new ArrayList<>());
        }
    }

    private final ForXmlSpec spec;
    private final PathElement top;
    private final @Nullable Object[] values;
    private boolean afterData;

    PathModeWriter(ForXmlSpec spec) {
        this.spec = spec;
        top = new PathElement(spec.clause().rowElement());
        values = new Object[spec.columns().size()];
        for (OutputColumn column : OutputColumn.of(spec)) {
            try {
                add(column);
            } catch (Failure failure) {
                throw failure.inColumn(column.metadata().name());
            }
        }
    }

    private void add(OutputColumn column) {
        String path = column.metadata().name();
        List<String> steps = List.of((path == null || path.isEmpty() ? "*" : path).split("/", -1));
        if (steps.contains("")) {
            throw column.fault(6849, "has an empty step", "Remove the stray /.");
        } else if (steps.size() > spec.output().limits().maxDepth()) {
            throw Limits.exceeded(
                    column.subject() + " has more steps than",
                    "maxDepth",
                    spec.output().limits().maxDepth());
        }
        top.columns.add(column);
        PathElement parent = top;
        for (String step : steps.subList(0, steps.size() - 1)) {
            parent = enter(parent, step, column);
        }
        String last = steps.get(steps.size() - 1);
        Leaf leaf = nodeTest(last, column);
        if (last.startsWith("@")) {
            addAttribute(parent, last.substring(1), column);
        } else if (leaf == null) {
            enter(parent, last, column).content.add(new Leaf(column, NodeTest.CONTENT, ""));
        } else if (leaf.nodeTest != NodeTest.CONTENT && column.is(ValueKind.XML)) {
            throw column.fault(6853, "is of the xml type, which " + last + " does not take", "Cast it to a string.");
        } else {
            parent.content.add(leaf);
        }
    }

    /** Returns the parent's last child if that is an element of this name, and otherwise adds a new one. */
    private PathElement enter(PathElement parent, String name, OutputColumn column) {
        spec.checkName(name, column.subject());
        if (!parent.content.isEmpty()
                && parent.content.get(parent.content.size() - 1) instanceof PathElement open
                && open.name.equals(name)) {
            open.columns.add(column);
            return open;
        }
        PathElement element = new PathElement(name);
        element.columns.add(column);
        parent.content.add(element);
        return element;
    }

    private void addAttribute(PathElement parent, String name, OutputColumn column) {
        spec.checkName(name, column.subject());
        if (parent.name.isEmpty()) {
            throw column.fault(6864, "is an attribute, but the row has no element", "Give PATH a row name.");
        } else if (!parent.content.isEmpty()) {
            throw column.fault(
                    6852, "is an attribute that follows content of its element", "Move it before that content.");
        } else if (column.is(ValueKind.XML)) {
            throw column.fault(6851, "is of the xml type, so it cannot be an attribute", "Leave TYPE out, or cast it.");
        } else if (parent.attributes.put(name, column) != null) {
            throw column.fault(6810, "is repeated, and an element has one attribute of a name", "Rename it.");
        }
    }

    private static @Nullable Leaf nodeTest(String step, OutputColumn column) {
        Matcher instruction = INSTRUCTION.matcher(step);
        if (instruction.matches()) {
            String target = instruction.group(1).strip();
            if (target.isEmpty()) {
                throw column.fault(6854, "names no target", "Write processing-instruction(target).");
            } else if (target.equalsIgnoreCase("xml")) {
                throw column.fault(6879, "has the reserved target xml", "Use the option xmlDeclaration.");
            } else if (!XmlNames.isNcName(target)) {
                throw column.fault(6850, "has a target that is not a valid XML name", "Rename it.");
            }
            return new Leaf(column, NodeTest.INSTRUCTION, target);
        }
        NodeTest nodeTest = switch (step) {
            case "*", "node()" -> NodeTest.CONTENT;
            case "text()" -> NodeTest.TEXT;
            case "data()" -> NodeTest.DATA;
            case "comment()" -> NodeTest.COMMENT;
            default -> null;
        };
        return nodeTest == null ? null : new Leaf(column, nodeTest, "");
    }

    @Override
    public void row(ResultRow row, ElementWriter elements) {
        for (OutputColumn column : top.columns) {
            values[column.position()] = column.read(row);
        }
        if (top.name.isEmpty()) {
            writeContent(top, elements);
        } else {
            write(top, false, elements);
        }
        // Long values must not stay on the heap while the driver reads the next row.
        Arrays.fill(values, null);
    }

    private void write(PathElement element, boolean nil, ElementWriter elements) {
        elements.start(element.name);
        for (Map.Entry<String, OutputColumn> attribute : element.attributes.entrySet()) {
            Object value = values[attribute.getValue().position()];
            if (value != null && !(nil && attribute.getKey().equals("xsi:nil"))) {
                elements.attribute(attribute.getKey(), attribute.getValue(), value);
            }
        }
        if (nil) {
            elements.nil();
        }
        afterData = false;
        writeContent(element, elements);
        afterData = false;
        elements.xml.end();
    }

    private void writeContent(PathElement parent, ElementWriter elements) {
        for (PathNode node : parent.content) {
            if (node instanceof Leaf leaf) {
                write(leaf, elements.xml);
            } else if (node instanceof PathElement element && (spec.clause().xsiNil() || hasValue(element))) {
                write(element, spec.clause().xsiNil() && isNil(element), elements);
            }
        }
    }

    private boolean hasValue(PathElement element) {
        for (OutputColumn column : element.columns) {
            if (values[column.position()] != null) {
                return true;
            }
        }
        return false;
    }

    /**
     * Whether the element gets {@code xsi:nil}: it has a column for text, no child elements, and only NULL as content.
     */
    private boolean isNil(PathElement element) {
        boolean text = false;
        for (PathNode node : element.content) {
            if (!(node instanceof Leaf leaf) || values[leaf.column.position()] != null) {
                return false;
            }
            text |= leaf.nodeTest != NodeTest.COMMENT && leaf.nodeTest != NodeTest.INSTRUCTION;
        }
        return text;
    }

    private void write(Leaf leaf, XmlWriter xml) {
        Object value = values[leaf.column.position()];
        if (value == null) {
            return;
        }
        try {
            if (leaf.nodeTest == NodeTest.DATA && afterData) {
                xml.text(" ");
            }
            switch (leaf.nodeTest) {
                case COMMENT -> xml.comment(leaf.column.text(value));
                case INSTRUCTION -> xml.instruction(leaf.target, leaf.column.text(value));
                default -> leaf.column.writeContent(xml, value);
            }
        } catch (Failure failure) {
            throw leaf.column.withColumnName(failure);
        }
        afterData = leaf.nodeTest == NodeTest.DATA;
    }

    @Override
    public void finish(ElementWriter elements) {
        afterData = false;
    }
}
