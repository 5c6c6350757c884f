package io.sqlxml.internal.store.xquery;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.GeneralComparison;
import net.sf.saxon.expr.StringLiteral;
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
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.AtomicValue;
import net.sf.saxon.value.Base64BinaryValue;
import net.sf.saxon.value.BigDecimalValue;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.CalendarValue;
import net.sf.saxon.value.DecimalValue;
import net.sf.saxon.value.EmptySequence;
import net.sf.saxon.value.FloatValue;
import net.sf.saxon.value.GYearValue;
import net.sf.saxon.value.HexBinaryValue;
import net.sf.saxon.value.Int64Value;
import net.sf.saxon.value.NumericValue;
import net.sf.saxon.value.SequenceType;
import net.sf.saxon.value.StringValue;

/**
 * Implements XQuery's comparison operators as SQL Server does for untyped xml. Untyped text is converted to the type of
 * the other operand. If the two cannot be compared, as in {@code @a = 1} where the attribute is "x", they simply do not
 * match, whereas standard XQuery raises an error.
 *
 * <p>In typed xml, values compare by their types. SQL Server refuses to compare a string with a value of another type.
 * Here the string is converted to that type, and if that fails, a literal or a header is compared with the text of anything but a number.
 */
final class UntypedComparison extends ExtensionFunctionDefinition {
    private static final Pattern EXACT = Pattern.compile("[+-]?+\\d{1,40}+(?:\\.\\d{0,40}+)?+");

    private final int operator;
    private final boolean general;
    private boolean hasLiteralText;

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
        hasLiteralText = left instanceof StringLiteral || right instanceof StringLiteral;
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
                boolean typed = XQueryRun.isTyped(context);
                boolean compared = general;
                for (int i = 0; i < left.getLength(); i++) {
                    for (int j = 0; j < right.getLength(); j++) {
                        budget.step();
                        AtomicValue one = (AtomicValue) left.itemAt(i);
                        AtomicValue other = (AtomicValue) right.itemAt(j);
                        Optional<Boolean> holds = typed ? holdsTyped(one, other, context) : holds(one, other, context);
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

    private Optional<Boolean> holdsTyped(AtomicValue left, AtomicValue right, XPathContext context) {
        Optional<Boolean> holds = holds(likeOther(left, right), likeOther(right, left), context);
        boolean asText = hasLiteralText
                || left instanceof TextAsCondition.SqlText
                || right instanceof TextAsCondition.SqlText
                || (left instanceof CalendarValue && left.getPrimitiveType().equals(right.getPrimitiveType()));
        return holds.isEmpty() && asText && !(left instanceof NumericValue || right instanceof NumericValue)
                ? holds(new StringValue(left.getStringValue()), new StringValue(right.getStringValue()), context)
                : holds;
    }

    /** Prepares a value for a comparison with one of another type. An exact number stays exact. */
    private static AtomicValue likeOther(AtomicValue value, AtomicValue other) {
        if (value instanceof Base64BinaryValue bytes && other instanceof HexBinaryValue) {
            return new HexBinaryValue(bytes.getBinaryValue());
        } else if (value instanceof BooleanValue truth && other instanceof NumericValue) {
            return new Int64Value(truth.getBooleanValue() ? 1 : 0);
        } else if (value instanceof GYearValue && other instanceof NumericValue) {
            return ItemConverter.untyped(value.getStringValue());
        } else if (!(value instanceof StringValue) || other instanceof StringValue) {
            return value;
        }
        String text = value.getStringValue().trim();
        Double number = UntypedNumbers.parse(text);
        if (number != null && other instanceof FloatValue) {
            return new FloatValue(number.floatValue());
        } else if (other instanceof DecimalValue && EXACT.matcher(text).matches()) {
            return new BigDecimalValue(new BigDecimal(text));
        }
        return ItemConverter.untyped(text);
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
        } catch (XPathException | UncheckedXPathException incomparable) {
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
