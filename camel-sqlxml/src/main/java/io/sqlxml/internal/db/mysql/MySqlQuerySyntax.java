package io.sqlxml.internal.db.mysql;

import io.sqlxml.internal.db.RowLock;
import io.sqlxml.internal.db.mariadb.MariaDbQuerySyntax;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;

/** MySQL's syntax for queries. Unlike MariaDB it has lateral joins, and it lacks FETCH and a UUID type. */
final class MySqlQuerySyntax extends MariaDbQuerySyntax {
    MySqlQuerySyntax(MySqlDialect dialect) {
        super(dialect);
    }

    @Override
    public boolean hasLateral() {
        return true;
    }

    /** An offset needs a count, for which the manual recommends the largest number. */
    @Override
    public String rowLimit(boolean offset, boolean count) {
        if (!offset) {
            return count ? " LIMIT {1}" : "";
        }
        return " LIMIT " + (count ? "{1}" : Long.MAX_VALUE) + " OFFSET {0}";
    }

    @Override
    public boolean hasWithTies() {
        return false;
    }

    @Override
    public String cast(ValueKind from, ColumnType to) {
        return to.kind() == ValueKind.UUID ? "LOWER({0})" : super.cast(from, to);
    }

    @Override
    public String lockClause(RowLock lock, String alias) {
        return (lock.isShared() ? " FOR SHARE OF " : " FOR UPDATE OF ") + alias + lock.waitPolicy().sql;
    }

    @Override
    public boolean convertsTextInRowLists() {
        return true;
    }

    @Override
    public boolean locksOneTableOfJoin() {
        return true;
    }
}
