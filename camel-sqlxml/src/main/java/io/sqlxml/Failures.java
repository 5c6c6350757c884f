package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.PasswordMasker;
import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the engine's failures into the public exceptions. This is where data and passwords are withheld. */
final class Failures {
    private static final int MOST_CAUSES = 20;

    private Failures() {}

    static SqlXmlException toException(Failure failure, boolean showValues) {
        return switch (failure.kind()) {
            case DEFINITION -> new SqlXmlDefinitionException(failure, showValues);
            case DATA -> new SqlXmlDataException(failure, showValues);
            case DATABASE -> new SqlXmlDatabaseException(failure, showValues);
            case ENVIRONMENT -> new SqlXmlException(failure, showValues);
        };
    }

    /** The cause itself if it may be shown, else a stand-in with its class, SQLState and stack but no message. */
    static @Nullable Throwable cause(@Nullable Throwable cause, boolean showValues) {
        if (cause == null || (showValues && !showsPassword(cause))) {
            return cause;
        }
        String text = cause.getClass().getName() + " (message withheld)";
        Throwable standIn = cause instanceof SQLException sql
                ? new SQLException(text, sql.getSQLState(), sql.getErrorCode())
                : new Exception(text);
        standIn.setStackTrace(cause.getStackTrace());
        return standIn;
    }

    private static boolean showsPassword(Throwable first) {
        return Stream.iterate(first, Objects::nonNull, Throwable::getCause)
                .limit(MOST_CAUSES)
                .map(Throwable::toString)
                .anyMatch(text -> !PasswordMasker.mask(text).equals(text));
    }
}
