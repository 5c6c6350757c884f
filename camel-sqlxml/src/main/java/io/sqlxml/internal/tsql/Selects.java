package io.sqlxml.internal.tsql;

import io.sqlxml.internal.value.ColumnType;
import java.sql.SQLException;
import java.util.List;

/** Runs statements that were written for the database already. */
public final class Selects {
    private Selects() {}

    /** Hands over every row in bounded memory, with values of the types given, and closes the statement. */
    public static void read(
            QueryExecution execution, Sql select, List<ColumnType> types, java.util.function.Consumer<ResultRow> rows) {
        try (ResultCursor cursor = new ResultCursor(execution, select, types)) {
            while (cursor.next()) {
                rows.accept(cursor);
            }
        } catch (SQLException e) {
            throw execution.failure(e);
        }
    }
}
