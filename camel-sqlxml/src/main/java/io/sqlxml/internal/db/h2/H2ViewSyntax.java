package io.sqlxml.internal.db.h2;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.ViewSyntax;
import java.sql.SQLException;

/** H2's syntax for the XPath of a view. */
final class H2ViewSyntax extends ViewSyntax {
    /** Under REPEATABLE READ, H2 would take the snapshot of each table only when that table is first read. */
    private static final int SNAPSHOT = 6;

    H2ViewSyntax(QuerySyntax query) {
        super(query);
    }

    @Override
    protected void isolate(Session session) throws SQLException {
        isolate(session, SNAPSHOT);
    }

    @Override
    public String textAsDouble() {
        return checkedTextAsDouble();
    }

    @Override
    public String doubleAsText() {
        return super.doubleAsText().replace("DECIMAL(65,30)", "NUMERIC(660,340)");
    }

    @Override
    public String remainder() {
        return "MOD({0}, {1})";
    }

    @Override
    public String position() {
        return "LOCATE({1}, {0})";
    }

    @Override
    protected String fractionDigits() {
        return "TO_CHAR({0}, 'FF9')";
    }

    @Override
    public String zone() {
        return "REPLACE(TO_CHAR({0}, 'TZH:TZM'), '+00:00', 'Z')";
    }

    @Override
    public String binarySortKey() {
        return "STRINGTOUTF8({0})";
    }
}
