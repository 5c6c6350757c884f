package io.sqlxml.internal.db.sqlserver;

import io.sqlxml.internal.db.QuerySyntax;

/** SQL Server understands T-SQL, so queries go to it untranslated. */
final class SqlServerQuerySyntax extends QuerySyntax {
    @Override
    public boolean readsTsql() {
        return true;
    }
}
