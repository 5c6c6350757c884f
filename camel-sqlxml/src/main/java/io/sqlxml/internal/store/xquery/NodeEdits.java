package io.sqlxml.internal.store.xquery;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.store.tree.NodeHandler;
import io.sqlxml.internal.store.tree.NodeSource;
import io.sqlxml.internal.store.tree.XmlNode;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;
import net.sf.saxon.om.AxisInfo;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.tree.iter.AxisIterator;

/**
 * Changes to an xml value, noted by the nodes of Saxon's immutable tree and applied while the value's own nodes stream
 * past. Saxon's tree cannot be written out in their place, since it forgets where and in what order namespaces were
 * declared.
 */
final class NodeEdits {
    enum Position {
        BEFORE,
        FIRST_INTO,
        LAST_INTO,
        AFTER
    }

    private record InsertPosition(Position position, NodeInfo node) {}

    private final Set<NodeInfo> deleted = new HashSet<>();
    private final Map<NodeInfo, String> values = new HashMap<>();
    private final Map<InsertPosition, NodeSource> inserted = new HashMap<>();
    private final Map<NodeInfo, List<XmlNode>> insertedAttributes = new HashMap<>();

    void delete(NodeInfo node) {
        deleted.add(node);
    }

    /** Replaces the value of an attribute or a text node. */
    void setValue(NodeInfo node, String value) {
        values.put(node, value);
    }

    void insert(NodeSource nodes, Position position, NodeInfo target) {
        inserted.put(new InsertPosition(position, target), nodes);
    }

    void insertAttributes(List<XmlNode> attributes, NodeInfo element) {
        insertedAttributes.put(element, attributes);
    }

    /** Returns the changed value. {@code root} is the document node of the tree that Saxon built from the original. */
    NodeSource applyTo(NodeSource original, NodeInfo root) {
        return out -> {
            EditingHandler editor = new EditingHandler(root, out);
            editor.insertAt(Position.FIRST_INTO, root);
            original.send(editor);
            editor.insertAt(Position.LAST_INTO, root);
        };
    }

    /** Walks Saxon's tree in step with the nodes that it receives. */
    private final class EditingHandler implements NodeHandler {
        private final AxisIterator counterparts;
        private final NodeHandler out;
        private final Deque<NodeInfo> open = new ArrayDeque<>();
        private int depthInDeleted;

        EditingHandler(NodeInfo root, NodeHandler out) {
            this.counterparts = root.iterateAxis(AxisInfo.DESCENDANT);
            this.out = out;
        }

        @Override
        public void start(XmlNode element) {
            NodeInfo counterpart = counterparts.next();
            if (depthInDeleted > 0 || deleted.contains(counterpart)) {
                depthInDeleted++;
                return;
            }
            open.push(counterpart);
            insertAt(Position.BEFORE, counterpart);
            out.start(withEditedAttributes(element, counterpart));
            insertAt(Position.FIRST_INTO, counterpart);
        }

        @Override
        public void leaf(XmlNode node) {
            NodeInfo counterpart = counterparts.next();
            if (depthInDeleted == 0 && !deleted.contains(counterpart)) {
                insertAt(Position.BEFORE, counterpart);
                if (isStored(node, counterpart)) {
                    out.leaf(withEditedValue(node, counterpart));
                }
                insertAt(Position.AFTER, counterpart);
            }
        }

        @Override
        public void end(XmlNode element) {
            if (depthInDeleted > 0) {
                depthInDeleted--;
                return;
            }
            NodeInfo counterpart = open.pop();
            insertAt(Position.LAST_INTO, counterpart);
            out.end(element);
            insertAt(Position.AFTER, counterpart);
        }

        void insertAt(Position position, NodeInfo node) {
            NodeSource nodes = inserted.get(new InsertPosition(position, node));
            if (nodes != null) {
                nodes.send(out);
            }
        }

        private XmlNode withEditedAttributes(XmlNode element, NodeInfo counterpart) {
            Map<QName, NodeInfo> byName = new HashMap<>();
            ItemConverter.attributes(counterpart).forEach(own -> byName.put(ItemConverter.name(own), own));
            XmlNode edited = new XmlNode(element.type(), element.name(), "");
            edited.namespaces().putAll(element.namespaces());
            for (XmlNode attribute : element.attributes()) {
                NodeInfo own = requireNonNull(byName.get(attribute.name()));
                if (!deleted.contains(own) && isStored(attribute, own)) {
                    edited.attributes().add(withEditedValue(attribute, own));
                }
            }
            edited.attributes().addAll(insertedAttributes.getOrDefault(counterpart, List.of()));
            return edited;
        }

        /** A default of the schema is written only once it has been given a value of its own. */
        private boolean isStored(XmlNode node, NodeInfo counterpart) {
            return !node.isDefaulted() || values.containsKey(counterpart);
        }

        private XmlNode withEditedValue(XmlNode node, NodeInfo counterpart) {
            String value = values.get(counterpart);
            return value == null ? node : new XmlNode(node.type(), node.name(), value);
        }
    }
}
