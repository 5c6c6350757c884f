package io.sqlxml.internal.jdbc.query;

final class SqlServerSyntax extends QuerySyntax {
    @Override
    public boolean readsTsql() {
        return true;
    }
}
