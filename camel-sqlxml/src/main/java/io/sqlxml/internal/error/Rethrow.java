package io.sqlxml.internal.error;

import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** Rethrows an exception that another thread has caught. */
public final class Rethrow {
    private Rethrow() {}

    public static void ifAny(@Nullable Throwable thrown) throws SQLException {
        if (thrown instanceof SQLException e) {
            throw e;
        } else if (thrown instanceof RuntimeException e) {
            throw e;
        } else if (thrown instanceof Error e) {
            throw e;
        }
    }
}
