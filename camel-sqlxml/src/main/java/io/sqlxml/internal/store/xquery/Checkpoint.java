package io.sqlxml.internal.store.xquery;

import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.OperandRole;
import net.sf.saxon.expr.UnaryExpression;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.expr.elab.BooleanEvaluator;
import net.sf.saxon.expr.elab.Elaborator;
import net.sf.saxon.expr.elab.ItemEvaluator;
import net.sf.saxon.expr.elab.PullElaborator;
import net.sf.saxon.expr.elab.PullEvaluator;
import net.sf.saxon.expr.parser.ContextItemStaticInfo;
import net.sf.saxon.expr.parser.ExpressionVisitor;
import net.sf.saxon.expr.parser.RebindingMap;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.trans.XPathException;
import org.jspecify.annotations.Nullable;

/**
 * Wraps an expression of an XQuery, and charges its evaluation and its result to the {@link XQueryBudget}. Saxon has no
 * limits of its own, and cannot be interrupted.
 */
final class Checkpoint extends UnaryExpression {
    private final boolean copied;

    /** @param copied whether the parent copies the nodes that the expression gives */
    Checkpoint(Expression base, boolean copied) {
        super(base);
        this.copied = copied;
    }

    @Override
    protected OperandRole getOperandRole() {
        return OperandRole.SAME_FOCUS_ACTION;
    }

    @Override
    public int getImplementationMethod() {
        return ITERATE_METHOD;
    }

    @Override
    public Expression copy(RebindingMap rebindings) {
        return new Checkpoint(getBaseExpression().copy(rebindings), copied);
    }

    /** Unlike the inherited method, this stays in place around a constant. */
    @Override
    public Expression typeCheck(ExpressionVisitor visitor, ContextItemStaticInfo context) throws XPathException {
        getOperand().typeCheck(visitor, context);
        return this;
    }

    /** Unlike the inherited method, this stays in place around a constant. */
    @Override
    public Expression optimize(ExpressionVisitor visitor, ContextItemStaticInfo context) throws XPathException {
        getOperand().optimize(visitor, context);
        return this;
    }

    @Override
    public SequenceIterator iterate(XPathContext context) throws XPathException {
        return makeElaborator().elaborateForPull().iterate(context);
    }

    @Override
    public @Nullable Item evaluateItem(XPathContext context) throws XPathException {
        return makeElaborator().elaborateForItem().eval(context);
    }

    @Override
    public Elaborator getElaborator() {
        return new PullElaborator() {
            @Override
            public PullEvaluator elaborateForPull() {
                PullEvaluator base = getBaseExpression().makeElaborator().elaborateForPull();
                return context -> new ChargingIterator(stepped(), base.iterate(context));
            }

            @Override
            public ItemEvaluator elaborateForItem() {
                ItemEvaluator base = getBaseExpression().makeElaborator().elaborateForItem();
                return context -> {
                    XQueryBudget budget = stepped();
                    Item item = base.eval(context);
                    budget.checkSize(item == null ? 0 : ItemSize.of(item, copied));
                    return item;
                };
            }

            @Override
            public BooleanEvaluator elaborateForBoolean() {
                BooleanEvaluator base = getBaseExpression().makeElaborator().elaborateForBoolean();
                return context -> {
                    XQueryBudget.current().step();
                    return base.eval(context);
                };
            }
        };
    }

    private static XQueryBudget stepped() {
        XQueryBudget budget = XQueryBudget.current();
        budget.step();
        return budget;
    }

    private final class ChargingIterator implements SequenceIterator {
        private final XQueryBudget budget;
        private final SequenceIterator items;
        private long size;

        ChargingIterator(XQueryBudget budget, SequenceIterator items) {
            this.budget = budget;
            this.items = items;
        }

        @Override
        public @Nullable Item next() {
            budget.step();
            Item item = items.next();
            if (item != null) {
                size += ItemSize.of(item, copied);
                budget.checkSize(size);
            }
            return item;
        }

        @Override
        public void close() {
            items.close();
        }
    }
}
