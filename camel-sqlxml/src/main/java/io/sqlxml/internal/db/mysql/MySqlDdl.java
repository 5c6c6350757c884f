package io.sqlxml.internal.db.mysql;

import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.db.mariadb.MariaDbDdl;

/** MySQL's type names, which are MariaDB's except that it has no UUID and other collations. */
final class MySqlDdl extends MariaDbDdl {
    MySqlDdl(MySqlDialect dialect) {
        super(dialect);
    }

    /** MySQL lets only an administrator leave InnoDB's strict mode. */
    @Override
    protected String createCommand(TableDefinition table) {
        return "CREATE TABLE";
    }

    @Override
    public String exactCollation() {
        return "CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_bin";
    }

    @Override
    public String typeName(SqlType type) {
        return type.family() == SqlType.Family.UUID ? MySqlColumns.UUID_TYPE : super.typeName(type);
    }
}
