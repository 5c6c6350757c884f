package io.sqlxml.internal.db;

import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a query that differ between databases. This class writes standard SQL, and a subclass overrides what
 * differs. Many methods return a <i>template</i>: SQL with {@code {0}} and {@code {1}} in place of its operands, which
 * can stand inside any other expression.
 */
public class QuerySyntax {

    /** Whether the database understands T-SQL, so that queries go to it untranslated. */
    public boolean readsTsql() {
        return false;
    }

    /** A string literal. It is only for text that stands in the query itself, since values are always bound. */
    public String literal(String text) {
        return "'" + text.replace("'", "''") + "'";
    }

    public String bytes(String hex) {
        return "X'" + hex + "'";
    }

    /**
     * The function that concatenates strings and returns NULL if any of them is NULL. Empty if {@code ||} does that.
     */
    public String concatFunction() {
        return "";
    }

    /** The FROM clause for a SELECT that reads no table, such as {@code FROM DUAL}. */
    public String dummyFrom() {
        return " FROM (VALUES (0)) AS nothing (n)";
    }

    /** Whether VALUES with a list of column names can be a derived table. */
    public boolean hasValuesTable() {
        return true;
    }

    /** Whether a derived table can read the tables before it. */
    public boolean hasLateral() {
        return true;
    }

    /** The clauses that skip {@code {0}} rows and keep {@code {1}}, with a leading space. Either may be left out. */
    public String rowLimit(boolean offset, boolean count) {
        return (offset ? " OFFSET {0} ROWS" : "") + (count ? " FETCH FIRST {1} ROWS ONLY" : "");
    }

    /** Whether the database has FETCH FIRST ... WITH TIES. */
    public boolean hasWithTies() {
        return true;
    }

    /** The clause after a sort key that makes NULL sort lowest, as it does on SQL Server. */
    public String nullsLow(boolean descending) {
        return descending ? " NULLS LAST" : " NULLS FIRST";
    }

    /** The name of this type in a CAST. */
    protected String typeName(ColumnType type) {
        return switch (type.kind()) {
            case TEXT ->
                (isPadded(type) ? "CHAR(" : "VARCHAR(") + (type.size() > 0 ? type.size() : 1_000_000_000) + ")";
            case XML, OTHER -> "VARCHAR(1000000000)";
            case INTEGER -> type.size() < 32 || (type.size() == 32 && !type.unsigned()) ? "INTEGER" : "BIGINT";
            case DECIMAL -> type.scale() < 0 ? "NUMERIC(100,30)" : "NUMERIC(" + digits(type) + "," + type.scale() + ")";
            case REAL -> "REAL";
            case DOUBLE -> "DOUBLE PRECISION";
            case BOOLEAN -> "BOOLEAN";
            case DATE -> "DATE";
            case TIME -> "TIME" + fraction(type);
            case TIME_TZ -> "TIME" + fraction(type) + " WITH TIME ZONE";
            case TIMESTAMP -> "TIMESTAMP" + fraction(type);
            case TIMESTAMP_TZ -> "TIMESTAMP" + fraction(type) + " WITH TIME ZONE";
            case UUID -> "UUID";
            case BINARY ->
                (isPadded(type) ? "BINARY(" : "VARBINARY(") + (type.size() > 0 ? type.size() : 1_000_000_000) + ")";
        };
    }

    protected static boolean isPadded(ColumnType type) {
        return type.size() > 0 && (type.name().equals("CHAR") || type.name().equals("BINARY"));
    }

    protected static int digits(ColumnType decimal) {
        return decimal.size() > 0 ? decimal.size() : Math.max(65, decimal.scale());
    }

    protected final String fraction(ColumnType type) {
        return "(" + (type.scale() < 0 ? finestFraction() : Math.min(type.scale(), finestFraction())) + ")";
    }

    protected int finestFraction() {
        return 9;
    }

    /** The template that gives a type to a NULL or a bound value, and changes no value. */
    public String typed(ColumnType type) {
        return "CAST({0} AS " + typeName(type) + ")";
    }

    /** The template of a conversion. */
    public String cast(ValueKind from, ColumnType to) {
        return "CAST({0} AS " + typeName(to) + ")";
    }

    /** The template that converts a boolean to 1 or 0. */
    public String booleanAsInteger() {
        return "CASE {0} WHEN TRUE THEN 1 WHEN FALSE THEN 0 END";
    }

    /** The template that lets a string grow from one step of a recursive query to the next. */
    public String recursiveText() {
        return typed(ColumnType.of(ValueKind.TEXT, ""));
    }

    /** The decimal type to which a column of this type must be cast before any use, or null if it needs no cast. */
    public @Nullable ColumnType substituteType(ColumnType column) {
        return null;
    }

    /** The template for a column of the select list, which fetches a value of this type without losing digits. */
    public String fetched(ColumnType type) {
        return "{0}";
    }

    /** The template for {@code &}, {@code |} or {@code ^}. */
    public String bitwise(String operator) {
        return (operator.equals("&") ? "BITAND" : operator.equals("|") ? "BITOR" : "BITXOR") + "({0}, {1})";
    }

    /** The template that adds {@code {1}} seconds to a timestamp. */
    public String plusSeconds() {
        return "({0} + {1} * INTERVAL '1' SECOND)";
    }

    /** The template that prints a timestamp; the pattern has YYYY, MM, DD, HH24, MI, SS and FF3. */
    public String formatted(String pattern) {
        return "TO_CHAR({0}, '" + pattern.replace("T", "\"T\"") + "')";
    }

    /** The template that tests the whole of a string against a regular expression. */
    public String matches(String regex) {
        return "REGEXP_MATCHES({0}, " + literal("(?s)" + regex) + ")";
    }

    /**
     * Whether the database treats two values of this type as equal only if Java does. A collation can make this false.
     */
    public boolean comparesExactly(ColumnType type) {
        return type.kind() == ValueKind.INTEGER || type.kind() == ValueKind.UUID || type.kind() == ValueKind.DATE;
    }

    /** Whether a statement was refused because it compares text of character sets or collations that do not go together. */
    public boolean isCollationClash(SQLException failure) {
        return false;
    }

    /** Whether the server makes the next rows only when they are asked for, and other statements may run meanwhile. */
    public boolean fetchesOnDemand() {
        return false;
    }

    /**
     * A value's bytes as the server sent them, if the driver has them and comparing them is cheaper than decoding.
     * Otherwise null.
     */
    public byte @Nullable [] rawBytes(ResultSet row, int column, ValueKind kind) throws SQLException {
        return null;
    }

    /**
     * The fetch size to give a statement so that the driver holds no more than that many rows. With some drivers, no
     * other statement can then run on the connection until the result is closed.
     */
    public int fetchSize(int rows) {
        return rows;
    }

    /**
     * Changes any setting, besides the fetch size, that a single SELECT needs in order to stream. Closing the session
     * undoes it.
     */
    public void prepareToStream(Session session) throws SQLException {}

    /** Called after the result has been read. It throws if the database changed a value and only warned of it. */
    public void checkWarnings(Statement statement) throws SQLException {}

    /**
     * The clause that ends a SELECT and locks the rows of the table with this alias, with a leading space. Null if the
     * database has no such lock.
     */
    public @Nullable String lockClause(RowLock lock, String alias) {
        return null;
    }

    /** Whether {@link #lockClause} leaves the other tables of a join unlocked. */
    public boolean locksOneTableOfJoin() {
        return false;
    }

    /** Fails for a table on which the database would accept {@link #lockClause} and lock no row. */
    public void checkRowLocks(Session session, Table table) throws SQLException {}

    /** The hint after a table's alias that keeps a locking SELECT by primary key from visiting other rows. */
    public String primaryKeyHint() {
        return "";
    }

    /** Whether {@code (a, b) IN ((x, y), ...)} converts text to the character set of its column, as {@code =} does. */
    public boolean convertsTextInRowLists() {
        return true;
    }

    /** Whether a transaction can lock a row, and still read an older version of it in a SELECT that does not lock. */
    public boolean readsSnapshotOfLockedRows() {
        return false;
    }
}
