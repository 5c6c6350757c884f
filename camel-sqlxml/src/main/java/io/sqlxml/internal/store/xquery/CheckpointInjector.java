package io.sqlxml.internal.store.xquery;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import net.sf.saxon.expr.AxisExpression;
import net.sf.saxon.expr.ContextItemExpression;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.Literal;
import net.sf.saxon.expr.Operand;
import net.sf.saxon.expr.PseudoExpression;
import net.sf.saxon.expr.SlashExpression;
import net.sf.saxon.expr.VariableReference;
import net.sf.saxon.expr.flwor.FLWORExpression;
import net.sf.saxon.expr.instruct.ParentNodeConstructor;
import net.sf.saxon.functions.hof.UserFunctionReference;
import net.sf.saxon.query.QueryModule;
import net.sf.saxon.query.XQueryExpression;
import net.sf.saxon.trace.TraceableComponent;

/** Puts a {@link Checkpoint} around each expression of a query that can loop or grow. */
final class CheckpointInjector {
    private final Set<TraceableComponent> visited = Collections.newSetFromMap(new IdentityHashMap<>());

    private CheckpointInjector() {}

    /** Runs after compilation, so that the checkpoints do not hinder Saxon's optimiser. */
    static void inject(XQueryExpression query) {
        CheckpointInjector injector = new CheckpointInjector();
        QueryModule module = query.getMainModule();
        injector.visit(query);
        module.getGlobalFunctionLibrary()
                .getFunctionDefinitions()
                .forEach(function -> injector.visit(function.getUserFunction()));
        module.getModuleVariables().forEachRemaining(injector::visit);
    }

    private void visit(TraceableComponent component) {
        if (component.getBody() != null && visited.add(component)) {
            visitOperands(component.getBody());
            component.setBody(new Checkpoint(component.getBody(), false));
        }
    }

    private void visitOperands(Expression parent) {
        if (parent instanceof UserFunctionReference inline && inline.getNominalTarget() != null) {
            visit(inline.getNominalTarget());
        }
        boolean copies = parent instanceof ParentNodeConstructor;
        for (Operand operand : parent.operands()) {
            visitOperands(operand.getChildExpression());
            if (needsCheckpoint(parent, operand)) {
                operand.setChildExpression(new Checkpoint(operand.getChildExpression(), copies));
            }
        }
    }

    private static boolean needsCheckpoint(Expression parent, Operand operand) {
        Expression child = operand.getChildExpression();
        if (operand.getOperandRole().isConstrainedClass()
                || child instanceof PseudoExpression
                || child instanceof Checkpoint
                || parent instanceof Checkpoint) {
            return false;
        } else if (parent instanceof ParentNodeConstructor) {
            // A nested constructor writes straight into its parent's tree, and has checkpoints of its own.
            return !(child instanceof ParentNodeConstructor);
        } else if (parent instanceof FLWORExpression) {
            return true;
        } else if (parent instanceof SlashExpression) {
            // Saxon expects a plain step here. The items that it starts from are counted.
            return !(child instanceof AxisExpression) || !operand.isEvaluatedRepeatedly();
        }
        // These exist already, and Saxon can count or index them without reading each item.
        return !(child instanceof Literal
                || child instanceof VariableReference
                || child instanceof ContextItemExpression);
    }
}
