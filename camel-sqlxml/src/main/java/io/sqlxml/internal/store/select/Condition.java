package io.sqlxml.internal.store.select;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.Need;
import io.sqlxml.internal.store.select.Sources.Relation;
import java.util.List;

/**
 * A condition of three-valued logic. A failure in one part counts only if the other parts leave the answer open.
 * Otherwise an index, by ruling the row out, would decide whether the query fails.
 */
sealed interface Condition {
    /** Whether it has that truth value. It has neither if it is unknown. */
    boolean is(boolean truth, Frame frame);

    /** What a row of the relation needs for it to have that truth value, or to fail. */
    Need need(boolean truth, Relation relation, Frame frame);

    /** Says what a test needs of an index. */
    @FunctionalInterface
    interface Needs {
        Needs NONE = (truth, relation, frame) -> Need.NOTHING;

        Need of(boolean truth, Relation relation, Frame frame);
    }

    /** A condition whose value is a Boolean, or null. */
    record Test(Operand value, Needs needs) implements Condition {
        @Override
        public boolean is(boolean truth, Frame frame) {
            return value.at(frame) instanceof Boolean known && known == truth;
        }

        @Override
        public Need need(boolean truth, Relation relation, Frame frame) {
            return needs.of(truth, relation, frame);
        }
    }

    record Not(Condition inner) implements Condition {
        @Override
        public boolean is(boolean truth, Frame frame) {
            return inner.is(!truth, frame);
        }

        @Override
        public Need need(boolean truth, Relation relation, Frame frame) {
            return inner.need(!truth, relation, frame);
        }
    }

    /** AND, or else OR. */
    record Junction(boolean and, List<Condition> parts) implements Condition {
        @Override
        public boolean is(boolean truth, Frame frame) {
            boolean all = and == truth;
            Failure pending = null;
            for (Condition part : parts) {
                try {
                    if (part.is(truth, frame) != all) {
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
        public Need need(boolean truth, Relation relation, Frame frame) {
            List<Need> needs = parts.stream()
                    .map(part -> part.need(truth, relation, frame))
                    .toList();
            return and == truth ? Need.all(needs) : Need.either(needs);
        }
    }
}
