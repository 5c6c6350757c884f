package io.sqlxml.internal.store.xquery;

import java.util.Optional;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.GeneralComparison;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.parser.Token;
import net.sf.saxon.expr.sort.CodepointCollator;
import net.sf.saxon.expr.sort.GenericAtomicComparer;
import net.sf.saxon.functions.IntegratedFunctionLibrary;
import net.sf.saxon.lib.ExtensionFunctionCall;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.NamespaceMap;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.AtomicValue;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.EmptySequence;
import net.sf.saxon.value.NumericValue;
import net.sf.saxon.value.SequenceType;

/**
 * Implements XQuery's comparison operators as SQL Server does for untyped xml. Untyped text is converted to the type of
 * the other operand. If the two cannot be compared, as in {@code @a = 1} where the attribute is "x", they simply do not
 * match, whereas standard XQuery raises an error.
 */
final class UntypedComparison extends ExtensionFunctionDefinition {
    private final int operator;
    private final boolean general;

    private UntypedComparison(int operator, boolean general) {
        this.operator = operator;
        this.general = general;
    }

    /** A general comparison, such as {@code =}, which is true if it holds for any pair of items. */
    static Expression general(Expression left, int operator, Expression right) {
        return new UntypedComparison(GeneralComparison.getCorrespondingSingletonOperator(operator), true)
                .of(left, right);
    }

    /** A value comparison, such as {@code eq}, which takes at most one item on each side. */
    static Expression ofValues(Expression left, int operator, Expression right) {
        return new UntypedComparison(operator, false).of(left, right);
    }

    private Expression of(Expression left, Expression right) {
        return IntegratedFunctionLibrary.makeFunctionCall(this, new Expression[] {left, right});
    }

    /** Each operator has its own name, since Saxon treats calls with equal names and arguments as one expression. */
    @Override
    public StructuredQName getFunctionQName() {
        return new StructuredQName("", "urn:sqlxml", (general ? "any-" : "") + Token.tokens[operator]);
    }

    @Override
    public SequenceType[] getArgumentTypes() {
        SequenceType side = general ? SequenceType.ATOMIC_SEQUENCE : SequenceType.OPTIONAL_ATOMIC;
        return new SequenceType[] {side, side};
    }

    @Override
    public SequenceType getResultType(SequenceType[] supplied) {
        return general ? SequenceType.SINGLE_BOOLEAN : SequenceType.OPTIONAL_BOOLEAN;
    }

    @Override
    public ExtensionFunctionCall makeCallExpression() {
        return new ExtensionFunctionCall() {
            @Override
            public Sequence call(XPathContext context, Sequence[] sides) throws XPathException {
                GroundedValue left = sides[0].materialize();
                GroundedValue right = sides[1].materialize();
                XQueryBudget budget = XQueryBudget.current();
                boolean compared = general;
                for (int i = 0; i < left.getLength(); i++) {
                    for (int j = 0; j < right.getLength(); j++) {
                        budget.step();
                        Optional<Boolean> holds =
                                holds((AtomicValue) left.itemAt(i), (AtomicValue) right.itemAt(j), context);
                        if (holds.orElse(false)) {
                            return BooleanValue.TRUE;
                        }
                        compared |= holds.isPresent();
                    }
                }
                return compared ? BooleanValue.FALSE : EmptySequence.getInstance();
            }
        };
    }

    /** Empty if the two cannot be compared. */
    private Optional<Boolean> holds(AtomicValue left, AtomicValue right, XPathContext context) {
        if (left.isUntypedAtomic() && right instanceof NumericValue number) {
            return Optional.ofNullable(UntypedNumbers.parse(left.getStringValue()))
                    .map(own -> holds(own, number.getDoubleValue()));
        } else if (right.isUntypedAtomic() && left instanceof NumericValue number) {
            return Optional.ofNullable(UntypedNumbers.parse(right.getStringValue()))
                    .map(own -> holds(number.getDoubleValue(), own));
        }
        try {
            GenericAtomicComparer comparer = new GenericAtomicComparer(CodepointCollator.getInstance(), context);
            return Optional.of(
                    GeneralComparison.compare(left, operator, right, comparer, true, context, NamespaceMap.emptyMap()));
        } catch (XPathException incomparable) {
            return Optional.empty();
        }
    }

    private boolean holds(double left, double right) {
        return switch (operator) {
            case Token.FEQ -> left == right;
            case Token.FNE -> left != right;
            case Token.FLT -> left < right;
            case Token.FLE -> left <= right;
            case Token.FGT -> left > right;
            default -> left >= right;
        };
    }
}
