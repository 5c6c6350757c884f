package io.sqlxml.internal.load;

import io.sqlxml.internal.mapping.Node;
import io.sqlxml.internal.mapping.Role;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** A node of the mapping with its members indexed by name. It does not change once {@link Shapes} has made it. */
final class Shape {
    final int id;
    final Node node;
    final Role role;
    final boolean holdsMarkup;
    final boolean makesNoRecord;
    final Index attributes = new Index();
    final Index children = new Index();

    Shape(int id, Node node) {
        this.id = id;
        this.node = node;
        this.role = node.role();
        this.holdsMarkup = node.holdsMarkup();
        this.makesNoRecord = node.makesNoRecord();
    }

    /** Shapes by namespace and local name; the first of a name counts. A lookup makes no object. */
    static final class Index {
        private record Entry(
                String namespace, Shape shape, @Nullable Entry next) {}

        private final Map<String, Entry> byLocalName = new HashMap<>();
        private final List<Shape> all = new ArrayList<>();

        void add(Shape shape) {
            QName name = shape.node.name();
            if (find(name.getNamespaceURI(), name.getLocalPart()) == null) {
                String local = name.getLocalPart().intern();
                byLocalName.put(local, new Entry(name.getNamespaceURI().intern(), shape, byLocalName.get(local)));
                all.add(shape);
            }
        }

        @Nullable
        Shape find(@Nullable String namespace, String localName) {
            String wanted = namespace == null ? "" : namespace;
            for (Entry entry = byLocalName.get(localName); entry != null; entry = entry.next) {
                if (entry.namespace.equals(wanted)) {
                    return entry.shape;
                }
            }
            return null;
        }

        List<Shape> all() {
            return all;
        }
    }
}
