package io.sqlxml.internal.jdbc.query;

final class SqlServerQuerySyntax extends QuerySyntax {
    @Override
    public boolean readsTsql() {
        return true;
    }
}
