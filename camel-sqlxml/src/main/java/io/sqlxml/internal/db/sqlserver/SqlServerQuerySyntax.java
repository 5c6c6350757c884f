package io.sqlxml.internal.db.sqlserver;

import io.sqlxml.internal.db.QuerySyntax;

final class SqlServerQuerySyntax extends QuerySyntax {
    @Override
    public boolean readsTsql() {
        return true;
    }
}
