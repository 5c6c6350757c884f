package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.tsql.Row;
import io.sqlxml.internal.value.Kind;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** PATH: the names of the columns are paths, which are merged into one tree under the row's element. */
final class PathLayout implements Layout {
    private static final Pattern INSTRUCTION = Pattern.compile("processing-instruction\\((.*)\\)");

    private enum Form {
        /** Text, or the nodes of an xml-typed value. */
        CONTENT,
        TEXT,
        DATA,
        COMMENT,
        INSTRUCTION
    }

    private sealed interface Node {}

    /** @param target that of an instruction */
    private record Leaf(Cell cell, Form form, String target) implements Node {}

    /** @param cells all the columns in and under it, which are neighbours */
    private record Element(String name, Map<String, Cell> attributes, List<Node> content, List<Cell> cells)
            implements Node {
        Element(String name) {
            this(name, new LinkedHashMap<>(), new ArrayList<>(), new ArrayList<>());
        }
    }

    private final Shape shape;
    private final Element top;
    private final @Nullable Object[] values;
    private boolean afterData;

    PathLayout(Shape shape) {
        this.shape = shape;
        top = new Element(shape.clause().rowElement());
        values = new Object[shape.columns().size()];
        for (Cell cell : Cell.of(shape)) {
            try {
                add(cell);
            } catch (Failure failure) {
                throw failure.inColumn(cell.column().name());
            }
        }
    }

    private void add(Cell cell) {
        String path = cell.column().name();
        List<String> steps = List.of((path == null || path.isEmpty() ? "*" : path).split("/", -1));
        if (steps.contains("")) {
            throw cell.fault(6849, "has an empty step", "Remove the stray /.");
        } else if (steps.size() > shape.output().limits().maxDepth()) {
            throw Limits.passed(
                    cell.subject() + " has more steps than",
                    "maxDepth",
                    shape.output().limits().maxDepth());
        }
        top.cells.add(cell);
        Element parent = top;
        for (String step : steps.subList(0, steps.size() - 1)) {
            parent = enter(parent, step, cell);
        }
        String last = steps.get(steps.size() - 1);
        Leaf leaf = nodeTest(last, cell);
        if (last.startsWith("@")) {
            addAttribute(parent, last.substring(1), cell);
        } else if (leaf == null) {
            enter(parent, last, cell).content.add(new Leaf(cell, Form.CONTENT, ""));
        } else if (leaf.form != Form.CONTENT && cell.is(Kind.XML)) {
            throw cell.fault(6853, "is of the xml type, which " + last + " does not take", "Cast it to a string.");
        } else {
            parent.content.add(leaf);
        }
    }

    /** The element of that name which the column before has left open, or else a new one. */
    private Element enter(Element parent, String name, Cell cell) {
        shape.checkName(name, cell.subject());
        if (!parent.content.isEmpty()
                && parent.content.get(parent.content.size() - 1) instanceof Element open
                && open.name.equals(name)) {
            open.cells.add(cell);
            return open;
        }
        Element element = new Element(name);
        element.cells.add(cell);
        parent.content.add(element);
        return element;
    }

    private void addAttribute(Element parent, String name, Cell cell) {
        shape.checkName(name, cell.subject());
        if (parent.name.isEmpty()) {
            throw cell.fault(6864, "is an attribute, but the row has no element", "Give PATH a row name.");
        } else if (!parent.content.isEmpty()) {
            throw cell.fault(
                    6852, "is an attribute that follows content of its element", "Move it before that content.");
        } else if (cell.is(Kind.XML)) {
            throw cell.fault(6851, "is of the xml type, so it cannot be an attribute", "Leave TYPE out, or cast it.");
        } else if (parent.attributes.put(name, cell) != null) {
            throw cell.fault(6810, "is repeated, and an element has one attribute of a name", "Rename it.");
        }
    }

    private static @Nullable Leaf nodeTest(String step, Cell cell) {
        Matcher instruction = INSTRUCTION.matcher(step);
        if (instruction.matches()) {
            String target = instruction.group(1).strip();
            if (target.isEmpty()) {
                throw cell.fault(6854, "names no target", "Write processing-instruction(target).");
            } else if (target.equalsIgnoreCase("xml")) {
                throw cell.fault(6879, "has the reserved target xml", "Use the option xmlDeclaration.");
            } else if (!XmlNames.isNcName(target)) {
                throw cell.fault(6850, "has a target that is not a valid XML name", "Rename it.");
            }
            return new Leaf(cell, Form.INSTRUCTION, target);
        }
        Form form = switch (step) {
            case "*", "node()" -> Form.CONTENT;
            case "text()" -> Form.TEXT;
            case "data()" -> Form.DATA;
            case "comment()" -> Form.COMMENT;
            default -> null;
        };
        return form == null ? null : new Leaf(cell, form, "");
    }

    @Override
    public void row(Row row, Target target) {
        for (Cell cell : top.cells) {
            values[cell.position()] = cell.read(row);
        }
        if (top.name.isEmpty()) {
            writeContent(top, target);
        } else {
            write(top, false, target);
        }
    }

    private void write(Element element, boolean nil, Target target) {
        target.start(element.name);
        for (Map.Entry<String, Cell> attribute : element.attributes.entrySet()) {
            Object value = values[attribute.getValue().position()];
            if (value != null && !(nil && attribute.getKey().equals("xsi:nil"))) {
                target.attribute(attribute.getKey(), attribute.getValue(), value);
            }
        }
        if (nil) {
            target.nil();
        }
        afterData = false;
        writeContent(element, target);
        afterData = false;
        target.xml.end();
    }

    private void writeContent(Element parent, Target target) {
        for (Node node : parent.content) {
            if (node instanceof Leaf leaf) {
                write(leaf, target.xml);
            } else if (node instanceof Element element && (shape.clause().xsiNil() || hasValue(element))) {
                write(element, shape.clause().xsiNil() && isNil(element), target);
            }
        }
    }

    private boolean hasValue(Element element) {
        for (Cell cell : element.cells) {
            if (values[cell.position()] != null) {
                return true;
            }
        }
        return false;
    }

    /** Whether it would hold text, and holds nothing. */
    private boolean isNil(Element element) {
        boolean text = false;
        for (Node node : element.content) {
            if (!(node instanceof Leaf leaf) || values[leaf.cell.position()] != null) {
                return false;
            }
            text |= leaf.form != Form.COMMENT && leaf.form != Form.INSTRUCTION;
        }
        return text;
    }

    private void write(Leaf leaf, XmlWriter xml) {
        Object value = values[leaf.cell.position()];
        if (value == null) {
            return;
        }
        try {
            if (leaf.form == Form.DATA && afterData) {
                xml.text(" ");
            }
            switch (leaf.form) {
                case COMMENT -> xml.comment(leaf.cell.text(value));
                case INSTRUCTION -> xml.instruction(leaf.target, leaf.cell.text(value));
                default -> leaf.cell.writeContent(xml, value);
            }
        } catch (Failure failure) {
            throw leaf.cell.named(failure);
        }
        afterData = leaf.form == Form.DATA;
    }

    @Override
    public void finish(Target target) {
        afterData = false;
    }
}
