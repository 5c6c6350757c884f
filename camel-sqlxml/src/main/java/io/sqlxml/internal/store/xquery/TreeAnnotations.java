package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.store.tree.NodeHandler;
import io.sqlxml.internal.store.tree.TypeAnnotation;
import io.sqlxml.internal.store.tree.XmlNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import net.sf.saxon.om.AxisInfo;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NamespaceUri;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.pattern.NodeKindTest;
import net.sf.saxon.str.StringView;
import net.sf.saxon.tree.iter.AxisIterator;
import net.sf.saxon.tree.tiny.TinyNodeImpl;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.type.StringConverter;
import net.sf.saxon.type.Type;
import net.sf.saxon.value.AtomicValue;
import org.jspecify.annotations.Nullable;

/**
 * The type annotations of one Saxon tree. Saxon-HE builds only untyped trees, so they are kept beside the tree, by node
 * number. This class collects them while the tree is built, and then gives the typed value of a node.
 */
final class TreeAnnotations implements NodeHandler {
    private static final String KEY = "urn:sqlxml:annotations";

    private final NodeHandler builder;
    private final Deque<Integer> open = new ArrayDeque<>();
    private final List<@Nullable TypeAnnotation> inDocumentOrder = new ArrayList<>();
    private final List<@Nullable TypeAnnotation> attributes = new ArrayList<>();
    private final BitSet defaultedAttributes = new BitSet();
    private @Nullable TypeAnnotation[] elements = new TypeAnnotation[0];

    TreeAnnotations(NodeHandler builder) {
        this.builder = builder;
    }

    @Override
    public void start(XmlNode element) {
        open.push(inDocumentOrder.size());
        inDocumentOrder.add(null);
        for (XmlNode attribute : element.attributes()) {
            defaultedAttributes.set(attributes.size(), attribute.isDefaulted());
            attributes.add(attribute.annotation());
        }
        builder.start(element);
    }

    @Override
    public void leaf(XmlNode node) {
        builder.leaf(node);
    }

    @Override
    public void end(XmlNode element) {
        inDocumentOrder.set(open.pop(), element.annotation());
        builder.end(element);
    }

    /** Saxon numbers attributes by themselves, in document order, and elements together with all other nodes. */
    void attachTo(NodeInfo root) {
        elements = new TypeAnnotation[((TinyNodeImpl) root).getTree().getNumberOfNodes()];
        AxisIterator built = root.iterateAxis(AxisInfo.DESCENDANT, NodeKindTest.ELEMENT);
        for (TypeAnnotation annotation : inDocumentOrder) {
            elements[((TinyNodeImpl) built.next()).getNodeNumber()] = annotation;
        }
        inDocumentOrder.clear();
        root.getTreeInfo().setUserData(KEY, this);
    }

    /** Null for anything but an element or attribute of typed xml. */
    static @Nullable TypeAnnotation of(Item item) {
        if (item instanceof TinyNodeImpl node && node.getTreeInfo().getUserData(KEY) instanceof TreeAnnotations tree) {
            return switch (node.getNodeKind()) {
                case Type.ELEMENT -> tree.elements[node.getNodeNumber()];
                case Type.ATTRIBUTE -> tree.attributes.get(node.getNodeNumber());
                default -> null;
            };
        }
        return null;
    }

    static boolean isNil(Item item) {
        TypeAnnotation annotation = of(item);
        return annotation != null && annotation.nil();
    }

    static boolean isDefaulted(NodeInfo attribute) {
        return attribute.getTreeInfo().getUserData(KEY) instanceof TreeAnnotations tree
                && tree.defaultedAttributes.get(((TinyNodeImpl) attribute).getNodeNumber());
    }

    /** The item's string value, after the white space facet of its type. */
    static String text(Item item) {
        TypeAnnotation annotation = of(item);
        return annotation != null && annotation.normalized() != null ? annotation.normalized() : item.getStringValue();
    }

    /** The typed value: none for a nil element, one item for each of a list, and otherwise one. */
    static List<AtomicValue> values(NodeInfo node, TypeAnnotation annotation) {
        if (annotation.nil()) {
            return List.of();
        }
        String text = text(node);
        return !annotation.list()
                ? List.of(atomic(text, annotation.builtIn(), node))
                : Arrays.stream(text.split("[ \t\r\n]+", -1))
                        .filter(item -> !item.isEmpty())
                        .map(item -> atomic(item, annotation.builtIn(), node))
                        .toList();
    }

    /** Text that does not fit its type, which only another program can have stored, stays untyped. */
    private static AtomicValue atomic(String text, @Nullable String builtIn, NodeInfo node) {
        if (builtIn != null
                && Type.getBuiltInItemType(NamespaceUri.SCHEMA, builtIn) instanceof BuiltInAtomicType type) {
            StringConverter converter =
                    type.getStringConverter(node.getConfiguration().getConversionRules());
            if (type.isNamespaceSensitive()) {
                NodeInfo element = node.getNodeKind() == Type.ELEMENT ? node : node.getParent();
                converter = (StringConverter) converter.setNamespaceResolver(element.getAllNamespaces());
            }
            if (converter.convertString(StringView.of(text)) instanceof AtomicValue value) {
                return value;
            }
        }
        return ItemConverter.untyped(text);
    }
}
