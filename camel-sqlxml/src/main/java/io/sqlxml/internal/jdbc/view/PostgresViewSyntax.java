package io.sqlxml.internal.jdbc.view;

import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.jdbc.Table;
import io.sqlxml.internal.jdbc.query.QuerySyntax;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

final class PostgresViewSyntax extends ViewSyntax {
    PostgresViewSyntax(QuerySyntax query) {
        super(query);
    }

    /** This lasts for one transaction, so there is nothing to put back. */
    @Override
    void isolate(Session session) throws SQLException {
        session.connection().rollback();
        session.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
    }

    @Override
    public String textAsDouble() {
        return checkedTextAsDouble();
    }

    /** Cast straight to numeric, a double keeps 15 digits only. */
    @Override
    public String doubleAsText() {
        return "CAST(CAST(CAST({0} AS text) AS numeric) AS text)";
    }

    @Override
    String fractionDigits() {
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
    public String spelling() {
        return "(CAST({0} AS text) COLLATE \"C\")";
    }

    @Override
    public @Nullable String storageOrder(Table table) {
        return table.view() ? null : "ctid";
    }
}
