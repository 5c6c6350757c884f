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
    @Override
    public void send(Session session, InsertColumns insertColumns, Supplier<@Nullable RowValues> source)
            throws SQLException {
        BulkRowEncoder rows = new TextRowEncoder(insertColumns, source, "");
        StringJoiner fields = new StringJoiner(", ", " (", ")");
        StringJoiner decoding = new StringJoiner(", ", " SET ", "").setEmptyValue("");
        for (int position : insertColumns.columns) {
            Column column = insertColumns.target.columns.get(position);
            boolean binary = column.type().kind() == ValueKind.BINARY;
            fields.add(binary ? "@sqlxml_" + position : column.sql());
            if (binary) {
                decoding.add(column.sql() + " = UNHEX(@sqlxml_" + position + ")");
            }
        }
        try (Statement statement =
                session.connection().unwrap(org.mariadb.jdbc.Connection.class).createStatement()) {
            ((org.mariadb.jdbc.Statement) statement).setLocalInfileInputStream(rows);
            // The separators are in hex, which means the same in every sql_mode.
            long count = statement.executeLargeUpdate(
                    "LOAD DATA LOCAL INFILE 'sqlxml' INTO TABLE " + insertColumns.target.sql
                            + " CHARACTER SET utf8mb4 FIELDS TERMINATED BY X'09' ESCAPED BY X'5C' LINES TERMINATED BY X'0A'"
                            + fields + decoding);
            if (count != rows.finish() || statement.getWarnings() != null) {
                throw new SQLException("LOAD DATA did not take every row as it was", "01000");
            }
        }
    }
}
