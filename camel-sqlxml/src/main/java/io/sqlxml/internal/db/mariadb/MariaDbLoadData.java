package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.BulkProtocol;
import io.sqlxml.internal.db.dml.BulkRowEncoder;
import io.sqlxml.internal.db.dml.InsertColumns;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TextRowEncoder;
import io.sqlxml.internal.value.ValueKind;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Streams rows to MariaDB with LOAD DATA LOCAL. That statement only warns of bad rows, so this class checks the row
 * count and the warnings, and fails if anything was changed or skipped.
 */
final class MariaDbLoadData implements BulkProtocol {
    private final ClientDriver driver;

    MariaDbLoadData(ClientDriver driver) {
        this.driver = driver;
    }

    @Override
    public void send(Session session, InsertColumns insertColumns, Supplier<@Nullable RowValues> source)
            throws SQLException {
        BulkRowEncoder rows = new TextRowEncoder(insertColumns, source, "");
        StringJoiner fields = new StringJoiner(", ", " (", ")");
        StringJoiner decoding = new StringJoiner(", ", " SET ", "").setEmptyValue("");
        for (int position : insertColumns.columns) {
            Column column = insertColumns.target.columns.get(position);
            String variable = "@sqlxml_" + position;
            String decoded = decoded(column, variable);
            fields.add(decoded == null ? column.sql() : variable);
            if (decoded != null) {
                decoding.add(column.sql() + " = " + decoded);
            }
        }
        try (Statement statement = driver.createStatement(session.connection())) {
            driver.setLocalInfile(statement, rows);
            // The separators are in hex, which means the same in every sql_mode.
            long count = statement.executeLargeUpdate(
                    "LOAD DATA LOCAL INFILE 'sqlxml' INTO TABLE " + insertColumns.target.sql
                            + " CHARACTER SET utf8mb4 FIELDS TERMINATED BY X'09' ESCAPED BY X'5C' LINES TERMINATED BY X'0A'"
                            + fields + decoding);
            if (count != rows.finish() || driver.warningCount(session.connection()) > 0) {
                throw new SQLException("LOAD DATA did not take every row as it was", "01000");
            }
        }
    }

    /** The expression that turns a field into the column's value, or null if the text itself will do. */
    private static @Nullable String decoded(Column column, String field) {
        if (column.type().kind() == ValueKind.BINARY) {
            return "UNHEX(" + field + ")";
        }
        // As text, the year 0 would be read as 2000.
        return column.type().name().equals("year") ? "CAST(" + field + " AS SIGNED)" : null;
    }
}
