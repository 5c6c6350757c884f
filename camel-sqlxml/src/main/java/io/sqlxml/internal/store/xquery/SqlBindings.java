package io.sqlxml.internal.store.xquery;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Supplies the values of {@code sql:column} and {@code sql:variable} to an XQuery. Each is null, the Java value of an
 * SQL type, or an {@link XmlValue}.
 */
public interface SqlBindings {
    /** The name is one of {@link XQuery#columns}. */
    @Nullable
    Object column(String name);

    /** The name is passed without its leading at sign. */
    @Nullable
    Object variable(String name);

    static SqlBindings of(Function<String, @Nullable Object> columns, Function<String, @Nullable Object> variables) {
        return new SqlBindings() {
            @Override
            public @Nullable Object column(String name) {
                return columns.apply(name);
            }

            @Override
            public @Nullable Object variable(String name) {
                return variables.apply(name);
            }
        };
    }
}
