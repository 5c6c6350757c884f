package io.sqlxml.internal.store.select;

import org.jspecify.annotations.Nullable;

/** A compiled expression that is evaluated in the JVM for each row. */
@FunctionalInterface
interface Operand {
    @Nullable
    Object at(EvaluationContext context);
}
