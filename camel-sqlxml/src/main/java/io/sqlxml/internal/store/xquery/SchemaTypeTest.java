package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.store.tree.TypeAnnotation;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.lib.ExtensionFunctionCall;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NamespaceUri;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.SequenceType;

/**
 * Implements {@code instance of element(name, type)} and {@code attribute(name, type)}, for the types of a schema
 * collection and the built-in ones. It follows {@code xsi:type}, and derivation by restriction and extension.
 */
final class SchemaTypeTest extends ExtensionFunctionDefinition {
    private final StructuredQName type;
    private final boolean allowsNil;

    SchemaTypeTest(StructuredQName type, boolean allowsNil) {
        this.type = type;
        this.allowsNil = allowsNil;
    }

    /** Each test has its own name, since Saxon treats calls with equal names and arguments as one expression. */
    @Override
    public StructuredQName getFunctionQName() {
        return new StructuredQName("", "urn:sqlxml:type:" + allowsNil + ":" + type.getURI(), type.getLocalPart());
    }

    @Override
    public SequenceType[] getArgumentTypes() {
        return new SequenceType[] {SequenceType.ANY_SEQUENCE};
    }

    @Override
    public SequenceType getResultType(SequenceType[] supplied) {
        return SequenceType.SINGLE_BOOLEAN;
    }

    @Override
    public ExtensionFunctionCall makeCallExpression() {
        return new ExtensionFunctionCall() {
            @Override
            public Sequence call(XPathContext context, Sequence[] arguments) throws XPathException {
                SequenceIterator items = arguments[0].iterate();
                for (Item item; (item = items.next()) != null; ) {
                    if (!matches(item)) {
                        return BooleanValue.FALSE;
                    }
                }
                return BooleanValue.TRUE;
            }
        };
    }

    private boolean matches(Item item) {
        TypeAnnotation annotation = TreeAnnotations.of(item);
        String name = type.getLocalPart();
        boolean builtIn = type.hasURI(NamespaceUri.SCHEMA);
        if (annotation == null) {
            return builtIn
                    && name.matches(
                            ItemConverter.is(item, NodeType.ELEMENT)
                                    ? "anyType|untyped"
                                    : "anyType|anySimpleType|anyAtomicType|untypedAtomic");
        }
        return (allowsNil || !annotation.nil())
                && ((builtIn && name.equals("anyType")) || annotation.derivesFrom(type.getURI(), name));
    }
}
