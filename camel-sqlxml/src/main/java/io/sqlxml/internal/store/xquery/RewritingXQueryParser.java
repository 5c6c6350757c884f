package io.sqlxml.internal.store.xquery;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.sf.saxon.expr.AndExpression;
import net.sf.saxon.expr.ArithmeticExpression;
import net.sf.saxon.expr.Atomizer;
import net.sf.saxon.expr.AxisExpression;
import net.sf.saxon.expr.BooleanExpression;
import net.sf.saxon.expr.CastingExpression;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.FilterExpression;
import net.sf.saxon.expr.IdentityComparison;
import net.sf.saxon.expr.InstanceOfExpression;
import net.sf.saxon.expr.Literal;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.QuantifiedExpression;
import net.sf.saxon.expr.RangeExpression;
import net.sf.saxon.expr.StaticContext;
import net.sf.saxon.expr.SystemFunctionCall;
import net.sf.saxon.expr.ValueComparison;
import net.sf.saxon.expr.flwor.Clause;
import net.sf.saxon.expr.flwor.FLWORExpression;
import net.sf.saxon.expr.flwor.WhereClause;
import net.sf.saxon.expr.instruct.Choose;
import net.sf.saxon.expr.parser.ExpressionTool;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.expr.parser.Token;
import net.sf.saxon.functions.BooleanFn;
import net.sf.saxon.functions.IntegratedFunctionCall;
import net.sf.saxon.functions.IntegratedFunctionLibrary;
import net.sf.saxon.functions.NotFn;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.pattern.CombinedNodeTest;
import net.sf.saxon.pattern.NodeKindTest;
import net.sf.saxon.pattern.NodeTest;
import net.sf.saxon.query.XQueryParser;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.ItemType;
import net.sf.saxon.type.Type;
import net.sf.saxon.value.Cardinality;
import net.sf.saxon.value.SequenceType;

/** Parses XQuery, and rewrites each expression whose meaning in SQL Server differs from the standard's. */
final class RewritingXQueryParser extends XQueryParser {
    private static final String NAME = "[\\p{L}_][\\p{L}\\w.:-]*+";
    private static final Pattern TYPED_TEST = Pattern.compile(
            "(element|attribute)\\s*+\\(\\s*+(\\*|" + NAME + ")\\s*+,\\s*+(" + NAME + ")\\s*+(\\?)?+\\s*+\\)");

    /** These functions cannot fail, and Saxon optimises the paths that use them. */
    private static final Set<String> SAFE_FUNCTIONS =
            Set.of("position", "last", "count", "exists", "empty", "true", "false");

    private final Set<Expression> rewritten = Collections.newSetFromMap(new IdentityHashMap<>());
    private final IdentityHashMap<ItemType, SchemaTypeTest> typeTests = new IdentityHashMap<>();

    RewritingXQueryParser(StaticContext context) {
        super(context);
    }

    @Override
    public Expression parseExprSingle() throws XPathException {
        return rewrite(super.parseExprSingle());
    }

    /** Adds {@code empty()}, SQL Server's name for {@code empty-sequence()}, and tests for the types of a schema. */
    @Override
    public SequenceType parseSequenceType() throws XPathException {
        if (t.currentToken == Token.KEYWORD_LBRA || t.currentToken == Token.FUNCTION) {
            if (t.currentTokenValue.equals("empty")) {
                nextToken();
                expect(Token.RPAR);
                nextToken();
                return SequenceType.EMPTY_SEQUENCE;
            }
            Matcher test = TYPED_TEST.matcher(t.input).region(t.currentTokenStartOffset, t.input.length());
            if (test.lookingAt()
                    && t.input.substring(0, test.start()).stripTrailing().endsWith("of")) {
                return parseTypedTest(test);
            }
        }
        return super.parseSequenceType();
    }

    /** Returns the test without its type, which is noted for {@link #withTypeTest}. */
    private SequenceType parseTypedTest(Matcher test) throws XPathException {
        boolean element = test.group(1).equals("element");
        int kind = element ? Type.ELEMENT : Type.ATTRIBUTE;
        NodeTest nodes = test.group(2).equals("*")
                ? NodeKindTest.makeNodeKindTest(kind)
                : makeNameTest(kind, test.group(2), element);
        StructuredQName type = makeStructuredQName(test.group(3), env.getDefaultElementNamespace());
        while (t.currentToken != Token.RPAR && t.currentToken != Token.EOF) {
            nextToken();
        }
        nextToken();
        // Saxon shares its node tests, so this one is made distinct to serve as a key.
        NodeTest distinct = new CombinedNodeTest(nodes, Token.INTERSECT, NodeKindTest.makeNodeKindTest(kind));
        typeTests.put(distinct, new SchemaTypeTest(type, test.group(4) != null));
        return new SequenceType(distinct, parseOccurrenceIndicator());
    }

    private Expression rewrite(Expression parsed) throws XPathException {
        if (rewritten.contains(parsed)) {
            return parsed;
        }
        for (Operand operand : parsed.operands()) {
            operand.setChildExpression(rewrite(operand.getChildExpression()));
        }
        readSqlConditions(parsed);
        Expression result = replacement(parsed);
        ExpressionTool.copyLocationInfo(parsed, result);
        setLocation(result);
        rewritten.add(result);
        return result;
    }

    private Expression replacement(Expression parsed) throws XPathException {
        if (parsed instanceof ValueComparison comparison) {
            Expression ours = UntypedComparison.ofValues(
                    comparison.getLhsExpression(), comparison.getOperator(), comparison.getRhsExpression());
            setLocation(ours);
            return new EmptyOnError(ours);
        } else if (parsed instanceof ArithmeticExpression) {
            parsed.operands().forEach(operand -> atomize(operand, Atomization.Wanted.NO_TEXT));
            return new EmptyOnError(parsed);
        } else if (parsed instanceof CastingExpression || parsed instanceof IdentityComparison) {
            return new EmptyOnError(parsed);
        } else if (parsed instanceof RangeExpression) {
            // Otherwise the compiler would take string-join(1 to 2000000000) for a constant, and evaluate it.
            return new Checkpoint(parsed, false);
        } else if (parsed instanceof Atomizer data) {
            return new Atomization(data.getBaseExpression(), Atomization.Wanted.ANY);
        } else if (parsed instanceof InstanceOfExpression test) {
            return withTypeTest(test);
        }
        return parsed instanceof SystemFunctionCall call ? function(call) : parsed;
    }

    private Expression function(SystemFunctionCall call) {
        String name = call.getFunctionName().getLocalPart();
        switch (name) {
            case "sum", "avg" -> atomize(call.operands().iterator().next(), Atomization.Wanted.SUMMANDS);
            case "min", "max" -> atomize(call.operands().iterator().next(), Atomization.Wanted.EXTREMES);
            case "concat" -> call.operands().forEach(operand -> atomize(operand, Atomization.Wanted.TEXT));
            default -> {}
        }
        boolean single = !Cardinality.allowsMany(call.getTargetFunction().getDetails().cardinality);
        return single && !SAFE_FUNCTIONS.contains(name) ? new EmptyOnError(call) : call;
    }

    private static void atomize(Operand operand, Atomization.Wanted wanted) {
        if (!(operand.getChildExpression() instanceof Literal)) {
            operand.setChildExpression(new Atomization(operand.getChildExpression(), wanted));
        }
    }

    private Expression withTypeTest(InstanceOfExpression test) {
        SchemaTypeTest type = typeTests.get(test.getRequiredItemType());
        if (type == null) {
            return test;
        }
        Expression typed = IntegratedFunctionLibrary.makeFunctionCall(
                type, new Expression[] {test.getBaseExpression().copy(new RebindingMap())});
        setLocation(typed);
        return new AndExpression(test, typed);
    }

    private void readSqlConditions(Expression parent) throws XPathException {
        if (parent instanceof FilterExpression filter) {
            readAsCondition(filter.getRhs(), true);
        } else if (parent instanceof Choose choice) {
            choice.conditions().forEach(condition -> readAsCondition(condition, false));
        } else if (parent instanceof QuantifiedExpression quantified) {
            readAsCondition(quantified.getActionOp(), false);
        } else if (parent instanceof FLWORExpression flwor) {
            for (Clause clause : flwor.getClauseList()) {
                if (clause instanceof WhereClause where) {
                    where.processOperands(operand -> readAsCondition(operand, false));
                }
            }
        } else if (parent instanceof BooleanExpression
                || parent.isCallOn(NotFn.class)
                || parent.isCallOn(BooleanFn.class)) {
            parent.operands().forEach(operand -> readAsCondition(operand, false));
        }
    }

    private void readAsCondition(Operand operand, boolean predicate) {
        if ((t.input.contains("variable") || t.input.contains("column"))
                && mayGiveSqlText(operand.getChildExpression())) {
            operand.setChildExpression(TextAsCondition.around(operand.getChildExpression(), predicate));
        }
    }

    /** False for the usual conditions, which are comparisons and paths, so that they cost no more. */
    private static boolean mayGiveSqlText(Expression condition) {
        return condition instanceof IntegratedFunctionCall call
                ? call.getFunction().getDefinition() instanceof SqlExtensionFunction
                : !(condition instanceof Literal
                        || condition instanceof AxisExpression
                        || condition instanceof BooleanExpression
                        || condition instanceof SystemFunctionCall
                        || condition instanceof EmptyOnError);
    }
}
