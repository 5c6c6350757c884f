package io.sqlxml.internal.db.postgresql;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.ViewSyntax;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's syntax for the XPath of a view. */
final class PostgresViewSyntax extends ViewSyntax {
    PostgresViewSyntax(QuerySyntax query) {
        super(query);
    }

    /** This setting ends with the transaction, so there is nothing to restore. */
    @Override
    protected void isolate(Session session) throws SQLException {
        session.connection().rollback();
        session.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
    }

    @Override
    public String textAsDouble() {
        return checkedTextAsDouble();
    }

    /** A double that is cast straight to numeric keeps only 15 digits, so it is cast to text first. */
    @Override
    public String doubleAsText() {
        return "CAST(CAST(CAST({0} AS text) AS numeric) AS text)";
    }

    @Override
    protected String fractionDigits() {
        return "TO_CHAR({0}, 'US')";
    }

    @Override
    public String withoutZone() {
        return "({0} AT TIME ZONE 'UTC')";
    }

    @Override
    public String zone() {
        return "'Z'";
    }

    @Override
    public String binarySortKey() {
        return "(CAST({0} AS text) COLLATE \"C\")";
    }

    @Override
    public @Nullable String storageOrder(Table table) {
        return table.view() ? null : "ctid";
    }
}
