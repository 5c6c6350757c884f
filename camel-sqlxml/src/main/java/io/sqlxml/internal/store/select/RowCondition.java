package io.sqlxml.internal.store.select;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.IndexCondition;
import io.sqlxml.internal.store.select.SelectScope.FromTable;
import java.util.List;

/**
 * A WHERE condition that is evaluated in the JVM, with SQL's three-valued logic.
 *
 * <p>If one part of an AND or OR fails, the failure is thrown only if the other parts do not decide the result.
 * Otherwise a query could fail without an index, yet succeed with one that skips the row.
 */
sealed interface RowCondition {
    /** Whether the condition has that truth value. If it is UNKNOWN, this is false for both. */
    boolean is(boolean truth, EvaluationContext context);

    /** Returns the index condition that a row of the table must meet for this to have that truth value, or to fail. */
    IndexCondition indexCondition(boolean truth, FromTable fromTable, EvaluationContext context);

    /** Supplies {@link RowCondition#indexCondition} for a single predicate. */
    @FunctionalInterface
    interface IndexConditionSource {
        IndexConditionSource NONE = (truth, fromTable, context) -> IndexCondition.ALL_ROWS;

        IndexCondition of(boolean truth, FromTable fromTable, EvaluationContext context);
    }

    /** A single predicate, whose operand evaluates to a Boolean, or to null for UNKNOWN. */
    record BooleanValue(Operand value, IndexConditionSource source) implements RowCondition {
        @Override
        public boolean is(boolean truth, EvaluationContext context) {
            return value.at(context) instanceof Boolean known && known == truth;
        }

        @Override
        public IndexCondition indexCondition(boolean truth, FromTable fromTable, EvaluationContext context) {
            return source.of(truth, fromTable, context);
        }
    }

    record Not(RowCondition inner) implements RowCondition {
        @Override
        public boolean is(boolean truth, EvaluationContext context) {
            return inner.is(!truth, context);
        }

        @Override
        public IndexCondition indexCondition(boolean truth, FromTable fromTable, EvaluationContext context) {
            return inner.indexCondition(!truth, fromTable, context);
        }
    }

    /** The AND of its parts if {@code and} is true, otherwise their OR. */
    record Junction(boolean and, List<RowCondition> parts) implements RowCondition {
        @Override
        public boolean is(boolean truth, EvaluationContext context) {
            boolean all = and == truth;
            Failure pending = null;
            for (RowCondition part : parts) {
                try {
                    if (part.is(truth, context) != all) {
                        return !all;
                    }
                } catch (Failure failure) {
                    pending = pending != null ? pending : failure;
                }
            }
            if (pending != null) {
                throw pending;
            }
            return all;
        }

        @Override
        public IndexCondition indexCondition(boolean truth, FromTable fromTable, EvaluationContext context) {
            List<IndexCondition> conditions = parts.stream()
                    .map(part -> part.indexCondition(truth, fromTable, context))
                    .toList();
            return and == truth ? IndexCondition.allOf(conditions) : IndexCondition.anyOf(conditions);
        }
    }
}
