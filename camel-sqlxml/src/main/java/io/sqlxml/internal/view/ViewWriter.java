package io.sqlxml.internal.view;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.OutputSettings;
import io.sqlxml.internal.forxml.XmlTextValue;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * Writes a selected element of a view, with all its descendants, from the fetched rows. It uses an explicit stack
 * instead of recursion, because the depth depends on the data.
 */
final class ViewWriter {
    /** Looks up the rows of a nested node that belong to a parent's row, and returns null if there are none. */
    @FunctionalInterface
    interface RowFinder {
        GroupedRows.@Nullable GroupCursor find(OutputNode nested, @Nullable String[] parent);
    }

    private static final class PendingElement {
        final OutputNode outputNode;
        final List<OutputNode> children;
        final @Nullable String[] row;
        final @Nullable OverflowContent overflow;
        int next;

        /** The remaining rows of the child being written, which is the one before {@code next}. */
        GroupedRows.@Nullable GroupCursor rows;

        PendingElement(
                OutputNode outputNode,
                List<OutputNode> children,
                @Nullable String[] row,
                @Nullable OverflowContent overflow) {
            this.outputNode = outputNode;
            this.children = children;
            this.row = row;
            this.overflow = overflow;
        }
    }

    private final XmlWriter xml;
    private final OutputSettings output;
    private final OutputTree tree;
    private final RowFinder finder;
    private final Deque<PendingElement> open = new ArrayDeque<>();
    private int ancestors;

    /** Why the selected element cannot be written in full. Only a split result goes on after that. */
    private @Nullable Failure fault;

    ViewWriter(XmlWriter xml, OutputSettings output, OutputTree tree, RowFinder finder) {
        this.xml = xml;
        this.output = output;
        this.tree = tree;
        this.finder = finder;
    }

    void write(OutputNode selected, @Nullable String[] row) {
        ancestors = requireNonNull(selected.path).joined().depth - 1;
        long before = xml.count();
        fault = null;
        start(selected, row);
        for (PendingElement at; (at = open.peek()) != null; ) {
            if (fault != null && open.size() > 1) {
                // A failed element is marked by its attributes and children. The levels below them may hold a cycle.
                end(open.pop());
            } else if (at.rows != null) {
                @Nullable String[] inner = at.rows.next();
                if (inner == null) {
                    at.rows = null;
                } else {
                    start(at.children.get(at.next - 1), inner);
                }
            } else if (at.next < at.children.size()) {
                OutputNode child = at.children.get(at.next++);
                if (child.childRows == null) {
                    start(child, at.row);
                } else {
                    at.rows = finder.find(child, at.row);
                }
            } else {
                end(open.pop());
            }
        }
        if (fault != null) {
            xml.rejectSince(before, fault);
        }
    }

    private void fail(Failure failure) {
        if (!xml.reportsFaults() || failure.kind() != Failure.Kind.DATA) {
            throw failure;
        }
        fault = fault != null ? fault : failure;
    }

    private void checkReadable(OutputNode outputNode, @Nullable String[] row) {
        Failure unreadable = outputNode.layout.fault(row);
        if (unreadable != null) {
            fail(unreadable);
        }
    }

    private void start(OutputNode outputNode, @Nullable String[] row) {
        if (!passesLimit(outputNode, row)) {
            return;
        }
        checkReadable(outputNode, row);
        OutputNode.NodeContent content = tree.content(outputNode);
        String text = value(outputNode, row);
        QName type = content.dependsOnType() ? instanceType(outputNode.node, content, row) : null;
        if (type != null) {
            content = content.only(node -> !node.isInstanceType()
                    && (node.derivedTypes().isEmpty() || node.derivedTypes().contains(type)));
        }
        boolean mixed = outputNode.node.holdsMixedText();
        if (mixed && text != null) {
            // The text holds the words of the children too.
            content = content.only(node -> node.isAttribute() || node.role() == NodeRole.ROW);
        }
        @Nullable String[] attributes = new String[content.attributes().size()];
        boolean anyAttribute = false;
        for (int i = 0; i < attributes.length; i++) {
            attributes[i] = attribute(content.attributes().get(i), row);
            anyAttribute |= attributes[i] != null;
        }
        OverflowContent overflow = overflow(outputNode, row);
        boolean empty = outputNode.slots.value() != RowLayout.NONE
                && text == null
                && !anyAttribute
                && overflow == null
                && !mixed
                && type == null;
        if (empty && (fault == null || !open.isEmpty())) {
            return;
        }
        int maxDepth = output.limits().maxDepth();
        if (ancestors + open.size() >= maxDepth) {
            fail(Failure.data("The document is deeper than the " + maxDepth
                            + " levels that maxDepth allows. Look for rows"
                            + " that refer to each other in a cycle, add sql:max-depth, or raise that option.")
                    .atPath(outputNode.node.path()));
            return;
        }
        OutputNode writing = outputNode;
        try {
            xml.start(outputNode.name);
            declare(outputNode);
            if (type != null) {
                xml.attribute(declared(MappingNode.INSTANCE_TYPE), declared(type));
            }
            Set<QName> taken = overflow != null || content.repeatsAName() ? new HashSet<>() : null;
            for (int i = 0; i < attributes.length; i++) {
                writing = content.attributes().get(i);
                String value = attributes[i];
                if (value != null && (taken == null || taken.add(writing.node.name()))) {
                    declare(writing);
                    xml.attribute(writing.name, value);
                }
            }
            writing = outputNode;
            if (overflow != null) {
                overflow.writeAttributes(xml, requireNonNull(taken));
            }
            if (text != null && !text.isEmpty()) {
                writeText(outputNode.node, text);
            }
        } catch (Failure failure) {
            throw located(failure, writing.node, writing.node.field());
        }
        if (content.children().isEmpty() && overflow == null) {
            xml.end();
        } else {
            open.push(new PendingElement(outputNode, content.children(), row, overflow));
        }
    }

    /**
     * Returns the type for an element's {@code xsi:type}, or null if it needs none. That is the type that its column names
     * if it has one. Otherwise it is the most general type that has all the nodes for which the row has values.
     */
    private @Nullable QName instanceType(MappingNode node, OutputNode.NodeContent content, @Nullable String[] row) {
        List<QName> possible = new ArrayList<>(node.instanceTypes());
        boolean derived = false;
        for (OutputNode member : Lists.concat(content.attributes(), content.children())) {
            String stored = member.node.isInstanceType() ? value(member, row) : null;
            if (stored != null) {
                String name = stored.substring(stored.indexOf(':') + 1).strip();
                return node.instanceTypes().stream()
                        .filter(type -> type.getLocalPart().equals(name))
                        .findFirst()
                        .orElse(null);
            }
            if (!member.node.derivedTypes().isEmpty()
                    && (member.childRows == null ? passesLimit(member, row) : finder.find(member, row) != null)) {
                derived = true;
                possible.retainAll(member.node.derivedTypes());
            }
        }
        return derived && !possible.isEmpty() ? possible.get(0) : null;
    }

    /** Declares the name's namespace on the open start tag, and returns the name with its prefix. */
    private String declared(QName name) {
        String prefix = tree.prefix(name.getNamespaceURI());
        if (!prefix.isEmpty()) {
            xml.declare(prefix, name.getNamespaceURI());
        }
        return XmlNames.qualified(prefix, name.getLocalPart());
    }

    private void end(PendingElement element) {
        try {
            if (element.overflow != null) {
                element.overflow.writeContent(xml);
            }
        } catch (Failure failure) {
            throw located(failure, element.outputNode.node, element.outputNode.node.overflowField());
        }
        xml.end();
    }

    private void declare(OutputNode outputNode) {
        if (!outputNode.prefix.isEmpty()) {
            xml.declare(outputNode.prefix, outputNode.node.name().getNamespaceURI());
        }
    }

    private void writeText(MappingNode node, String text) {
        if (node.holdsMarkup() && !node.encodesUrl()) {
            XmlTextValue.writeMarkup(Markup.withoutDeclaration(text), xml, output);
        } else if (node.useCdata()) {
            xml.cdata(text);
        } else {
            xml.text(text);
        }
    }

    private static boolean passesLimit(OutputNode outputNode, @Nullable String[] row) {
        return outputNode.slots.limit() == RowLayout.NONE || row[outputNode.slots.limit()] != null;
    }

    private @Nullable String attribute(OutputNode outputNode, @Nullable String[] parent) {
        if (outputNode.childRows == null) {
            return passesLimit(outputNode, parent) ? value(outputNode, parent) : null;
        }
        GroupedRows.GroupCursor rows = finder.find(outputNode, parent);
        StringJoiner list = new StringJoiner(" ");
        for (@Nullable String[] row; rows != null && (row = rows.next()) != null; ) {
            checkReadable(outputNode, row);
            String value = value(outputNode, row);
            if (!outputNode.node.type().isList()) {
                return value;
            } else if (value != null && !value.isEmpty()) {
                try {
                    output.limits().checkValueLength(list.add(value).length());
                } catch (Failure tooLong) {
                    fail(located(tooLong, outputNode.node, outputNode.node.field()));
                    return null;
                }
            }
        }
        return list.length() == 0 ? null : list.toString();
    }

    private static @Nullable String value(OutputNode outputNode, @Nullable String[] row) {
        String value = outputNode.slots.value() == RowLayout.NONE ? null : row[outputNode.slots.value()];
        if (value == null || !outputNode.node.encodesUrl()) {
            return value;
        }
        StringBuilder reference = new StringBuilder("dbobject/" + outputNode.node.table());
        for (int i = 0; i < outputNode.slots.key().size(); i++) {
            String key = Objects.requireNonNullElse(row[outputNode.slots.key().get(i)], "");
            reference.append("[@" + outputNode.slots.keyNames().get(i) + "='" + key + "']");
        }
        return reference + "/@" + outputNode.node.field();
    }

    private @Nullable OverflowContent overflow(OutputNode outputNode, @Nullable String[] row) {
        String stored = outputNode.slots.overflow() == RowLayout.NONE ? null : row[outputNode.slots.overflow()];
        if (stored == null
                || stored.isBlank()
                || (outputNode.layout.sharesOverflow(outputNode.node)
                        && !stored.strip().startsWith("<"))) {
            return null;
        }
        try {
            OverflowContent overflow = new OverflowContent(XmlTextValue.of(stored, xml, output));
            return overflow.isEmpty() ? null : overflow;
        } catch (Failure failure) {
            fail(located(failure, outputNode.node, outputNode.node.overflowField()));
            return null;
        }
    }

    static Failure located(Failure failure, MappingNode node, @Nullable String column) {
        return (column == null ? failure : failure.withText("Column " + node.table() + "." + column + ": ", ""))
                .atPath(node.path())
                .inTable(node.table() == null ? null : node.table().toString())
                .inColumn(column);
    }
}
