package io.sqlxml.internal.db;

import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * The SQL for an XML view that differs between databases. This class writes standard SQL, and a subclass overrides what
 * differs. A <i>template</i> is SQL with {@code {0}} and {@code {1}} in place of its operands.
 */
public class ViewSyntax {
    static final ColumnType TEXT = ColumnType.of(ValueKind.TEXT, "");
    static final String NUMBER = "\\s*[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?\\s*";

    private final QuerySyntax query;

    public ViewSyntax(QuerySyntax query) {
        this.query = query;
    }

    public static ViewSyntax standard() {
        return new ViewSyntax(new QuerySyntax());
    }

    /** What views have in common with other queries. */
    public final QuerySyntax query() {
        return query;
    }

    /** Makes all statements of the session see the same data, unless the transaction is the route's. */
    public final void readOneSnapshot(Session session) throws SQLException {
        if (!session.isJoined()) {
            isolate(session);
        }
    }

    protected void isolate(Session session) throws SQLException {
        isolate(session, Connection.TRANSACTION_SERIALIZABLE);
    }

    protected static void isolate(Session session, int level) throws SQLException {

        // A pool without auto-commit may hand out a connection whose transaction has begun.
        session.connection().rollback();
        session.setIsolation(level);
    }

    /** The template that gives a bound value the type of a column. */
    public String typed(ColumnType type) {
        return query.typed(type);
    }

    /** The template that reads text as a value of the type. */
    public String parsed(ColumnType type) {
        return query.cast(ValueKind.TEXT, type);
    }

    /** The template that converts a value to text in the database's own way. */
    public String asText() {
        return query.cast(ValueKind.OTHER, TEXT);
    }

    /** The template that concatenates strings. Each part is itself a template or a literal. */
    public String concat(String... parts) {
        return query.concatFunction().isEmpty()
                ? "(" + String.join(" || ", parts) + ")"
                : query.concatFunction() + "(" + String.join(", ", parts) + ")";
    }

    /** The template for a part of a string; a length of 0 takes the rest. */
    public String substring(String text, int from, int length) {
        return "SUBSTRING(" + text + " FROM " + from + (length > 0 ? " FOR " + length : "") + ")";
    }

    /** The template for where {@code {1}} starts in {@code {0}}, counted from 1. */
    public String position() {
        return "POSITION({1} IN {0})";
    }

    /** A LIKE pattern for exactly this text, with {@code !} as the escape. */
    public String likePattern(String text) {
        return text.replaceAll("[!%_]", "!$0");
    }

    /** The template that converts a number to a double. */
    public String asDouble() {
        return "CAST({0} AS DOUBLE PRECISION)";
    }

    /** The template that converts a REAL to a double by way of its shortest text, so that 0.1 stays 0.1. */
    public String realAsDouble() {
        return asDouble().replace("{0}", asText());
    }

    /** The template that converts text to a double, and raises an error if the text is not a finite number. */
    public String textAsDouble() {
        return asDouble();
    }

    protected final String checkedTextAsDouble() {
        return "CAST(CASE WHEN " + query.matches(NUMBER)
                + " THEN TRIM({0}) ELSE 'not a number: ' || {0} END AS DOUBLE PRECISION)";
    }

    /** The template for the shortest text of a double, without an exponent. */
    public String doubleAsText() {
        return "TRIM(TRAILING '.' FROM TRIM(TRAILING '0' FROM " + asText().replace("{0}", "CAST({0} AS DECIMAL(65,30))")
                + "))";
    }

    /** The template for the remainder of two doubles, which has the sign of the first. */
    public String remainder() {
        return "({0} - {1} * TRUNC({0} / {1}))";
    }

    /** The template that tests a boolean column. */
    public String isTrue() {
        return "{0}";
    }

    /** The template that prints a date or time as {@link QuerySyntax#formatted} does. */
    public String formatted(String pattern) {
        return query.formatted(pattern);
    }

    /** The template for at least six digits of the fraction of a second. */
    protected String fractionDigits() {
        return "TO_CHAR({0}, 'FF')";
    }

    /** The template for the fraction of a second: nothing, or a point and at least three digits. */
    public String fraction() {
        String digits = fractionDigits();
        return "CASE WHEN REPLACE(" + digits + ", '0', '') = '' THEN '' ELSE "
                + concat("'.'", substring(digits, 1, 3), "TRIM(TRAILING '0' FROM " + substring(digits, 4, 0) + ")")
                + " END";
    }

    /** The template for the local date and time of a timestamp with a zone, as the driver would show them. */
    public String withoutZone() {
        return "{0}";
    }

    /** The template for the zone of such a timestamp, as Z or +01:00. Null if the database cannot provide it. */
    public @Nullable String zone() {
        return null;
    }

    /** The template for a sort key that distinguishes strings which the collation treats as equal. */
    public String binarySortKey() {
        return "{0}";
    }

    /** The clause after an ascending sort key that makes NULL sort first. */
    public String nullsFirst() {
        return query.nullsLow(false);
    }

    /** A system column that sorts a table without a key in its physical order, or null if there is none. */
    public @Nullable String storageOrder(Table table) {
        return null;
    }

    /** The template for the value {@code {0}} of the first row of {@code {1}}, which starts with FROM. */
    public String first() {
        return "(SELECT {0} {1} FETCH FIRST 1 ROWS ONLY)";
    }
}
