package io.sqlxml.internal.db.sqlserver;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.SQLException;

/** SQL Server's syntax for the XPath of a view. */
final class SqlServerViewSyntax extends ViewSyntax {
    private static final int SNAPSHOT = 0x1000;

    SqlServerViewSyntax(QuerySyntax query) {
        super(query);
    }

    @Override
    protected void isolate(Session session) throws SQLException {
        String allowed =
                session.queryString("SELECT snapshot_isolation_state FROM sys.databases WHERE database_id = DB_ID()");
        isolate(session, "1".equals(allowed) ? SNAPSHOT : Connection.TRANSACTION_SERIALIZABLE);
    }

    /** The driver declares the type of each parameter. */
    @Override
    public String typed(ColumnType type) {
        return type.kind() == ValueKind.REAL ? "CAST({0} AS REAL)" : "{0}";
    }

    @Override
    public String parsed(ColumnType type) {
        return "{0}";
    }

    @Override
    public String asText() {
        return "CAST({0} AS NVARCHAR(MAX))";
    }

    @Override
    public String concat(String... parts) {
        return "(" + String.join(" + ", parts) + ")";
    }

    @Override
    public String substring(String text, int from, int length) {
        return "SUBSTRING(" + text + ", " + from + ", " + (length > 0 ? length : Integer.MAX_VALUE) + ")";
    }

    @Override
    public String position() {
        return "CASE WHEN DATALENGTH({1}) = 0 THEN 1 ELSE CHARINDEX({1}, {0}) END";
    }

    @Override
    public String likePattern(String text) {
        return super.likePattern(text).replace("[", "![");
    }

    @Override
    public String realAsDouble() {
        return "CAST(FORMAT({0}, 'R', 'en-US') AS FLOAT)";
    }

    @Override
    public String doubleAsText() {
        return "FORMAT({0}, 'R', 'en-US')";
    }

    @Override
    public String remainder() {
        return "({0} - {1} * ROUND({0} / {1}, 0, 1))";
    }

    @Override
    public String isTrue() {
        return "{0} = 1";
    }

    /** Style 126 is ISO 8601, and each pattern is a substring of it. */
    @Override
    public String formatted(String pattern) {
        return substring(
                "CONVERT(VARCHAR(27), CAST({0} AS DATETIME2), 126)",
                pattern.startsWith("HH") ? 12 : 1, pattern.replace("HH24", "HH").length());
    }

    @Override
    public String fraction() {
        return "CASE WHEN DATEPART(NANOSECOND, {0}) = 0 THEN ''"
                + " ELSE FORMAT(DATEPART(NANOSECOND, {0}) / 1000000000.0, '.000####', 'en-US') END";
    }

    @Override
    public String zone() {
        return "REPLACE(DATENAME(TZOFFSET, {0}), '+00:00', 'Z')";
    }

    @Override
    public String binarySortKey() {
        return "HASHBYTES('SHA2_256', CAST({0} AS NVARCHAR(MAX)))";
    }

    @Override
    public String nullsFirst() {
        return "";
    }

    @Override
    public String first() {
        return "(SELECT TOP 1 {0} {1})";
    }
}
