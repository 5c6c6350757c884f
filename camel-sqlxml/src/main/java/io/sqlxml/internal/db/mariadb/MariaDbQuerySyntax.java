package io.sqlxml.internal.db.mariadb;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.RowLock;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HexFormat;
import java.util.Set;

/** MariaDB's syntax for queries. */
public class MariaDbQuerySyntax extends QuerySyntax {
    private final MariaDbDialect dialect;

    protected MariaDbQuerySyntax(MariaDbDialect dialect) {
        this.dialect = dialect;
    }

    /** Hex digits mean the same whatever NO_BACKSLASH_ESCAPES says. */
    @Override
    public String literal(String text) {
        return text.contains("\\")
                ? "_utf8mb4 " + bytes(HexFormat.of().formatHex(text.getBytes(UTF_8)))
                : super.literal(text);
    }

    @Override
    public String concatFunction() {
        return "CONCAT";
    }

    @Override
    public String dummyFrom() {
        return " FROM DUAL";
    }

    @Override
    public boolean hasValuesTable() {
        return false;
    }

    @Override
    public boolean hasLateral() {
        return false;
    }

    @Override
    public String nullsLow(boolean descending) {
        return "";
    }

    @Override
    protected String typeName(ColumnType type) {
        return switch (type.kind()) {
            case INTEGER, BOOLEAN -> "SIGNED";
            case DECIMAL -> type.scale() < 0 ? "DECIMAL(65,30)" : "DECIMAL(" + digits(type) + "," + type.scale() + ")";
            case REAL -> "FLOAT";
            case DOUBLE -> "DOUBLE";
            case TIME, TIME_TZ -> "TIME" + fraction(type);
            case TIMESTAMP, TIMESTAMP_TZ -> "DATETIME" + fraction(type);
            default -> super.typeName(type);
        };
    }

    @Override
    protected int finestFraction() {
        return 6;
    }

    /** The driver sends a date or time as a string. */
    @Override
    public String typed(ColumnType type) {
        return switch (type.kind()) {
            case DATE, TIME, TIMESTAMP, REAL, DOUBLE -> super.typed(type);
            default -> "{0}";
        };
    }

    /** A cast to CHAR would bring the connection's collation, which may clash with that of a column. */
    @Override
    public String cast(ValueKind from, ColumnType to) {
        String text = switch (from) {
            case BINARY -> "CONVERT({0} USING utf8mb4)";
            // Without the sum, a BIT would give its bytes and not its digits.
            case INTEGER -> "CONCAT({0} + 0)";
            default -> "CONCAT({0})";
        };
        return switch (to.kind()) {
            case TEXT, XML, OTHER ->
                isPadded(to)
                        ? "RPAD(" + text + ", " + to.size() + ", ' ')"
                        : to.size() > 0 ? "LEFT(" + text + ", " + to.size() + ")" : text;
            case BINARY ->
                isPadded(to)
                        ? "RPAD(CAST({0} AS BINARY), " + to.size() + ", X'00')"
                        : to.size() > 0 ? "LEFT(CAST({0} AS BINARY), " + to.size() + ")" : "CAST({0} AS BINARY)";
            default -> super.cast(from, to);
        };
    }

    /** A boolean is a number here, and a TINYINT(1) may hold others than 1 and 0. */
    @Override
    public String booleanAsInteger() {
        return "({0} + 0)";
    }

    @Override
    public String recursiveText() {
        return "CAST({0} AS CHAR(4000))";
    }

    /**
     * The server sends a FLOAT with only six digits, so it is fetched as a DOUBLE. A BIT is fetched as a number, because
     * MariaDB sends the result of MAX or CASE as digits but calls them bits.
     */
    @Override
    public String fetched(ColumnType type) {
        if (type.name().equals("bit")) {
            return "({0} + 0)";
        }
        return type.kind() == ValueKind.REAL ? "CAST({0} AS DOUBLE)" : "{0}";
    }

    @Override
    public String bitwise(String operator) {
        return "CAST({0} " + operator + " {1} AS SIGNED)";
    }

    @Override
    public String plusSeconds() {
        return "({0} + INTERVAL {1} SECOND)";
    }

    @Override
    public String formatted(String pattern) {
        String format = pattern.replace("YYYY", "%Y")
                .replace("MM", "%m")
                .replace("DD", "%d")
                .replace("HH24", "%H")
                .replace("MI", "%i")
                .replace("SS", "%s")
                .replace("FF3", "%f");
        return "LEFT(DATE_FORMAT({0}, '" + format + "'), "
                + pattern.replace("HH24", "HH").length() + ")";
    }

    @Override
    public String matches(String regex) {
        return "({0} REGEXP " + literal("(?s)^" + regex + "\\z") + ")";
    }

    /** These are the codes of "Illegal mix of collations" for two, three and more operands. */
    @Override
    public boolean isCollationClash(SQLException failure) {
        return Set.of(1267, 1270, 1271).contains(failure.getErrorCode());
    }

    @Override
    public int fetchSize(int rows) {
        return dialect.driver.fetchSize(rows);
    }

    @Override
    public void checkWarnings(Statement statement) throws SQLException {
        dialect.warnings.checkQuery(statement);
    }

    @Override
    public String lockClause(RowLock lock, String alias) {
        return (lock.isShared() ? " LOCK IN SHARE MODE" : " FOR UPDATE") + lock.waitPolicy().sql;
    }

    @Override
    public void checkRowLocks(Session session, Table table) throws SQLException {
        String engine = MariaDbDdl.engineWithoutTransactions(session, table);
        if (engine != null) {
            throw Failure.definition("Table " + table.name() + " has a locking hint, but its engine " + engine
                            + " cannot lock rows. Convert it with ALTER TABLE ... ENGINE=InnoDB.")
                    .inTable(table.name());
        }
    }

    /** InnoDB locks every index entry that a statement scans. */
    @Override
    public String primaryKeyHint() {
        return " FORCE INDEX (PRIMARY)";
    }

    /** The server compares the bytes, so a latin1 key with an accent matches no row. */
    @Override
    public boolean convertsTextInRowLists() {
        return false;
    }

    /** This is so under REPEATABLE READ, which is the default. */
    @Override
    public boolean readsSnapshotOfLockedRows() {
        return true;
    }
}
