package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.ViewSyntax;
import java.sql.Connection;
import java.sql.SQLException;

/**
 * MariaDB's syntax for the XPath of a view. Text that is not a number and division by zero only cause warnings here,
 * which {@link MariaDbWarnings} turns into errors.
 */
final class MariaDbViewSyntax extends ViewSyntax {
    MariaDbViewSyntax(QuerySyntax query) {
        super(query);
    }

    @Override
    protected void isolate(Session session) throws SQLException {
        isolate(session, Connection.TRANSACTION_REPEATABLE_READ);
    }

    @Override
    public String asDouble() {
        return "CAST({0} AS DOUBLE)";
    }

    /** A FLOAT prints with six digits. If those do not convert back to the same value, more digits are tried. */
    @Override
    public String realAsDouble() {
        StringBuilder cases = new StringBuilder("CASE");
        for (int digits = 6; digits < 9; digits++) {
            cases.append(" WHEN CAST(" + rounded(digits) + " AS FLOAT) = {0} THEN " + rounded(digits));
        }
        return cases + " ELSE " + rounded(9) + " END";
    }

    private static String rounded(int digits) {
        return digits == 6
                ? "CAST(CONCAT({0}) AS DOUBLE)"
                : "ROUND(CAST({0} AS DOUBLE), " + (digits - 1) + " - FLOOR(LOG10(ABS({0}))))";
    }

    @Override
    public String remainder() {
        return "MOD({0}, {1})";
    }

    @Override
    protected String fractionDigits() {
        return "DATE_FORMAT({0}, '%f')";
    }

    /** This is a hash, because MariaDB sorts a long string by its start only. */
    @Override
    public String binarySortKey() {
        return "SHA2({0}, 256)";
    }

    @Override
    public String first() {
        return "(SELECT {0} {1} LIMIT 1)";
    }
}
