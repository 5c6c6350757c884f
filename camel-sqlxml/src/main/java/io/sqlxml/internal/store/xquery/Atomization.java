package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.store.tree.TypeAnnotation;
import net.sf.saxon.expr.Atomizer;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.ItemMappingIterator;
import net.sf.saxon.expr.MappingIterator;
import net.sf.saxon.expr.OperandRole;
import net.sf.saxon.expr.StaticProperty;
import net.sf.saxon.expr.UnaryExpression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.elab.Elaborator;
import net.sf.saxon.expr.elab.PullElaborator;
import net.sf.saxon.expr.elab.PullEvaluator;
import net.sf.saxon.expr.parser.ContextItemStaticInfo;
import net.sf.saxon.expr.parser.ExpressionVisitor;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.om.AtomicArray;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.pattern.NodeTest;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.AnyItemType;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.type.ItemType;
import net.sf.saxon.type.NumericType;
import net.sf.saxon.value.AtomicValue;
import net.sf.saxon.value.DoubleValue;
import net.sf.saxon.value.StringValue;
import org.jspecify.annotations.Nullable;

/**
 * Atomizes the items of an expression in the place of Saxon's own atomizer, which knows only untyped nodes. A node of
 * typed xml gives the value that {@link TreeAnnotations} has for it.
 *
 * <p>SQL Server refuses a query that uses a typed value where its type does not fit, such as a date in
 * {@code substring()}. Here its text is used, as it would be in untyped xml, so that the result is not silently empty.
 */
final class Atomization extends UnaryExpression {
    /** What the consumer of the values can take. */
    enum Wanted {
        ANY,
        TEXT,
        /** Numbers, dates and all else but text, as in arithmetic. */
        NO_TEXT,
        /** The argument of {@code min()} or {@code max()}, which pass over untyped text that is no number. */
        EXTREMES,
        /** The argument of {@code sum()} or {@code avg()}, which pass over any text that is no number. */
        SUMMANDS
    }

    private final Wanted wanted;

    Atomization(Expression base, Wanted wanted) {
        super(base);
        this.wanted = wanted;
    }

    /** Wraps an operand that Saxon is about to convert to the required type, if it could hold a typed value. */
    static Expression before(Expression operand, ItemType required) {
        if (!required.isPlainType()) {
            return operand;
        }
        ItemType supplied = operand.getItemType();
        Wanted wanted = required == BuiltInAtomicType.ANY_ATOMIC
                ? Wanted.ANY
                : required == BuiltInAtomicType.STRING ? Wanted.TEXT : Wanted.NO_TEXT;
        boolean open = wanted != Wanted.ANY && supplied == BuiltInAtomicType.ANY_ATOMIC;
        return open || supplied instanceof NodeTest || supplied instanceof AnyItemType
                ? new Atomization(operand, wanted)
                : operand;
    }

    @Override
    protected OperandRole getOperandRole() {
        return OperandRole.ATOMIC_SEQUENCE;
    }

    @Override
    public int getImplementationMethod() {
        return ITERATE_METHOD;
    }

    @Override
    public ItemType getItemType() {
        return BuiltInAtomicType.ANY_ATOMIC;
    }

    @Override
    protected int computeCardinality() {
        return StaticProperty.ALLOWS_ZERO_OR_MORE;
    }

    @Override
    protected int computeSpecialProperties() {
        return StaticProperty.NO_NODES_NEWLY_CREATED;
    }

    /** Numbers need no atomizing, and Saxon optimises better where it knows their types. */
    @Override
    public Expression typeCheck(ExpressionVisitor visitor, ContextItemStaticInfo context) throws XPathException {
        getOperand().typeCheck(visitor, context);
        return wanted != Wanted.TEXT
                        && NumericType.isNumericType(getBaseExpression().getItemType())
                ? getBaseExpression()
                : this;
    }

    @Override
    public Expression copy(RebindingMap rebindings) {
        return new Atomization(getBaseExpression().copy(rebindings), wanted);
    }

    @Override
    @SuppressWarnings("EqualsHashCode") // The inherited hashCode() is final, and calls computeHashCode().
    public boolean equals(Object other) {
        return other instanceof Atomization same && same.wanted == wanted && super.equals(other);
    }

    @Override
    protected int computeHashCode() {
        return super.computeHashCode() + wanted.name().hashCode();
    }

    @Override
    public SequenceIterator iterate(XPathContext context) throws XPathException {
        return makeElaborator().elaborateForPull().iterate(context);
    }

    @Override
    public Elaborator getElaborator() {
        return new PullElaborator() {
            @Override
            public PullEvaluator elaborateForPull() {
                PullEvaluator base = getBaseExpression().makeElaborator().elaborateForPull();
                return context -> {
                    boolean typed = XQueryRun.isTyped(context);
                    SequenceIterator items = base.iterate(context);
                    SequenceIterator values = typed
                            ? MappingIterator.map(items, item -> typedValue(item))
                            : Atomizer.getAtomizingIterator(items, false);
                    return wanted == Wanted.ANY
                            ? values
                            : ItemMappingIterator.map(values, value -> fit((AtomicValue) value, typed));
                };
            }
        };
    }

    private SequenceIterator typedValue(Item item) throws XPathException {
        TypeAnnotation annotation = TreeAnnotations.of(item);
        if (annotation == null) {
            return item.atomize().iterate();
        }
        return wanted == Wanted.TEXT && !annotation.nil()
                ? ItemConverter.untyped(TreeAnnotations.text(item)).iterate()
                : new AtomicArray(TreeAnnotations.values((NodeInfo) item, annotation)).iterate();
    }

    /** Returns null for a value that is passed over. */
    private @Nullable AtomicValue fit(AtomicValue value, boolean typed) {
        boolean text = value instanceof StringValue;
        if (wanted == Wanted.EXTREMES || wanted == Wanted.SUMMANDS) {
            if (!value.isUntypedAtomic() && !(typed && text && wanted == Wanted.SUMMANDS)) {
                return value;
            }
            Double number = UntypedNumbers.parse(value.getStringValue());
            return number == null || number.isNaN() ? null : new DoubleValue(number);
        }
        return typed && text != (wanted == Wanted.TEXT) ? ItemConverter.untyped(value.getStringValue()) : value;
    }
}
