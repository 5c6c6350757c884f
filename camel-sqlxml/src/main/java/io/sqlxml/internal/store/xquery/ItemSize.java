package io.sqlxml.internal.store.xquery;

import net.sf.saxon.om.AxisInfo;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.tree.iter.AxisIterator;
import net.sf.saxon.type.Type;
import net.sf.saxon.value.BigDecimalValue;
import net.sf.saxon.value.BigIntegerValue;
import net.sf.saxon.value.StringValue;

/** Estimates the memory that an item of an XQuery's sequence takes, in characters of an xml value. */
final class ItemSize {
    private static final int NODE = 4;
    private static final long ATOMIC_VALUE = 16;

    /** Saxon gives each constructed element a tree of its own. */
    private static final int TREE = 256;

    private ItemSize() {}

    /** @param copied whether a node is about to be copied with its descendants, and not only referred to */
    static long of(Item item, boolean copied) {
        if (item instanceof NodeInfo node) {
            if (copied) {
                return ofSubtree(node);
            }
            return node.getNodeKind() == Type.ELEMENT && node.getParent() == null ? TREE + ofSubtree(node) : NODE;
        } else if (item instanceof StringValue text) {
            return ATOMIC_VALUE + text.getUnicodeStringValue().estimatedLength();
        } else if (item instanceof BigIntegerValue number) {
            return ATOMIC_VALUE + number.asBigInteger().bitLength();
        } else if (item instanceof BigDecimalValue number) {
            return ATOMIC_VALUE + number.getDecimalValue().unscaledValue().bitLength();
        }
        return ATOMIC_VALUE;
    }

    /** This is never more than the length of the node's XML, so any stored value can be copied whole. */
    private static long ofSubtree(NodeInfo root) {
        long size = 0;
        AxisIterator nodes = root.iterateAxis(AxisInfo.DESCENDANT_OR_SELF);
        for (NodeInfo node; (node = nodes.next()) != null; ) {
            if (node.getNodeKind() == Type.ELEMENT) {
                size += NODE;
                for (NodeInfo attribute : ItemConverter.attributes(node)) {
                    size += NODE + attribute.getUnicodeStringValue().estimatedLength();
                }
            } else if (node.getNodeKind() != Type.DOCUMENT) {
                size += node.getUnicodeStringValue().estimatedLength();
            }
        }
        return size;
    }
}
