package io.sqlxml.internal.store.select;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.IndexCondition;
import io.sqlxml.internal.store.select.SelectScope.FromTable;
import java.util.List;

/**
 * A condition of three-valued logic. A failure in one part counts only if the other parts leave the answer open.
 * Otherwise an index, by ruling the row out, would decide whether the query fails.
 */
sealed interface RowCondition {
    /** Whether it has that truth value. It has neither if it is unknown. */
    boolean is(boolean truth, EvaluationContext context);

    /** What a row of the relation needs for it to have that truth value, or to fail. */
    IndexCondition indexCondition(boolean truth, FromTable fromTable, EvaluationContext context);

    /** Says what a test needs of an index. */
    @FunctionalInterface
    interface IndexConditionSource {
        IndexConditionSource NONE = (truth, fromTable, context) -> IndexCondition.ALL_ROWS;

        IndexCondition of(boolean truth, FromTable fromTable, EvaluationContext context);
    }

    /** A condition whose value is a Boolean, or null. */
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

    /** AND, or else OR. */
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
