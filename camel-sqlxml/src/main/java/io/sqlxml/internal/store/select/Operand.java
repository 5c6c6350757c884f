package io.sqlxml.internal.store.select;

import org.jspecify.annotations.Nullable;

/** Something that has a value at each row. */
@FunctionalInterface
interface Operand {
    @Nullable
    Object at(EvaluationContext context);
}
