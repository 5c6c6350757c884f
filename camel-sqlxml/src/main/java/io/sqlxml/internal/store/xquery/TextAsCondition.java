package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.error.Failure;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.functions.IntegratedFunctionLibrary;
import net.sf.saxon.lib.ExtensionFunctionCall;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.GroundedValue;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.DoubleValue;
import net.sf.saxon.value.SequenceType;
import net.sf.saxon.value.StringValue;

/**
 * Reads text from {@code sql:variable} or {@code sql:column} where it stands alone as a predicate or a condition. In
 * SQL Server only a number or a bit can stand there, but a header has no declared type, and to XQuery any text is true.
 */
final class TextAsCondition extends ExtensionFunctionDefinition {
    /** Text that came from SQL. It keeps the call that gave it, wherever the query passes it. */
    static final class SqlText extends StringValue {
        private final SqlExtensionFunction.Invocation source;

        SqlText(String text, BuiltInAtomicType type, SqlExtensionFunction.Invocation source) {
            super(text, type);
            this.source = source;
        }
    }

    private final boolean predicate;

    private TextAsCondition(boolean predicate) {
        this.predicate = predicate;
    }

    /** @param predicate whether a number is a position there */
    static Expression around(Expression value, boolean predicate) {
        Expression call =
                IntegratedFunctionLibrary.makeFunctionCall(new TextAsCondition(predicate), new Expression[] {value});
        ExpressionTool.copyLocationInfo(value, call);
        return call;
    }

    @Override
    public StructuredQName getFunctionQName() {
        return new StructuredQName("", "urn:sqlxml", predicate ? "predicate" : "condition");
    }

    @Override
    public SequenceType[] getArgumentTypes() {
        return new SequenceType[] {SequenceType.ANY_SEQUENCE};
    }

    @Override
    public SequenceType getResultType(SequenceType[] supplied) {
        return SequenceType.ANY_SEQUENCE;
    }

    @Override
    public ExtensionFunctionCall makeCallExpression() {
        return new ExtensionFunctionCall() {
            @Override
            public Sequence call(XPathContext context, Sequence[] arguments) throws XPathException {
                GroundedValue value = arguments[0].materialize();
                return value.getLength() == 1 && value.head() instanceof SqlText text ? read(text) : value;
            }
        };
    }

    private Item read(SqlText value) {
        String text = value.getStringValue().strip();
        if (!predicate && !value.isUntypedAtomic()) {
            return value;
        }
        Double number = UntypedNumbers.parse(text);
        if (number != null) {
            return new DoubleValue(number);
        } else if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return BooleanValue.get(Boolean.parseBoolean(text));
        } else if (!predicate || value.isEmpty()) {
            return value;
        }
        throw Failure.data("The predicate [" + value.source + "] needs a position, true or false, but got "
                + Failure.quote(text) + ". Correct the value, or compare it, as in [@name = " + value.source + "].");
    }
}
