package io.sqlxml.internal.db.mysql;

import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.db.mariadb.MariaDbColumns;
import io.sqlxml.internal.db.mariadb.MariaDbDialect;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** The dialect of MySQL. */
public final class MySqlDialect extends MariaDbDialect {
    public MySqlDialect(DatabaseMetaData database) throws SQLException {
        super(database);
    }

    @Override
    public WriteSupport writeSupport() {
        return new MySqlWriteSupport(this);
    }

    @Override
    public Ddl ddl() {
        return new MySqlDdl(this);
    }

    @Override
    public QuerySyntax querySyntax() {
        return new MySqlQuerySyntax(this);
    }

    @Override
    public StoreSql storeSql() {
        return new MySqlStoreSql(this);
    }

    @Override
    protected MariaDbColumns columns() {
        return new MySqlColumns();
    }

    /** This is the form of the server's own {@code UUID()}. */
    @Override
    public boolean standsForUuid(ColumnType type) {
        return type.kind() == ValueKind.TEXT && type.size() == 36;
    }

    /** Since version 9.6, MD5 is in a component that may not be installed. */
    @Override
    protected String shortHash(String text) {
        return "LEFT(SHA2(" + text + ", 256), 32)";
    }
}
