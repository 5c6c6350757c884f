package io.sqlxml.internal.store.xquery;

import net.sf.saxon.expr.ErrorExpression;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.Literal;
import net.sf.saxon.expr.OperandRole;
import net.sf.saxon.expr.StaticProperty;
import net.sf.saxon.expr.UnaryExpression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.elab.Elaborator;
import net.sf.saxon.expr.elab.ItemElaborator;
import net.sf.saxon.expr.elab.ItemEvaluator;
import net.sf.saxon.expr.parser.ContextItemStaticInfo;
import net.sf.saxon.expr.parser.ExpressionVisitor;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.om.Item;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;
import org.jspecify.annotations.Nullable;

/**
 * Wraps an expression of at most one item that can raise a dynamic error, such as a cast, and gives the empty sequence
 * in its place. The rest of the query goes on, as it does in SQL Server.
 */
final class EmptyOnError extends UnaryExpression {
    EmptyOnError(Expression base) {
        super(base);
    }

    @Override
    protected OperandRole getOperandRole() {
        return OperandRole.SAME_FOCUS_ACTION;
    }

    @Override
    public int getImplementationMethod() {
        return EVALUATE_METHOD;
    }

    @Override
    protected int computeCardinality() {
        return StaticProperty.ALLOWS_ZERO_OR_ONE;
    }

    @Override
    public Expression copy(RebindingMap rebindings) {
        return new EmptyOnError(getBaseExpression().copy(rebindings));
    }

    /** Saxon evaluates constants while it checks types. A type error is the author's, and is still reported. */
    @Override
    public Expression typeCheck(ExpressionVisitor visitor, ContextItemStaticInfo context) throws XPathException {
        try {
            getOperand().typeCheck(visitor, context);
        } catch (XPathException fault) {
            if (!XQuery.isDynamic(fault) || XQuery.code(fault).startsWith("XPTY")) {
                throw fault;
            }
            setBaseExpression(new ErrorExpression(fault.getMessage(), XQuery.code(fault), false));
        }
        return getBaseExpression() instanceof Literal constant ? constant : this;
    }

    @Override
    public @Nullable Item evaluateItem(XPathContext context) throws XPathException {
        return makeElaborator().elaborateForItem().eval(context);
    }

    @Override
    public Elaborator getElaborator() {
        return new ItemElaborator() {
            @Override
            public ItemEvaluator elaborateForItem() {
                ItemEvaluator base = getBaseExpression().makeElaborator().elaborateForItem();
                return context -> {
                    try {
                        return base.eval(context);
                    } catch (XPathException | UncheckedXPathException e) {
                        XPathException fault = XQuery.unwrap(e);
                        if (XQuery.isReported(fault)) {
                            throw fault;
                        }
                        XQueryRun.noteError(context);
                        return null;
                    }
                };
            }
        };
    }
}
