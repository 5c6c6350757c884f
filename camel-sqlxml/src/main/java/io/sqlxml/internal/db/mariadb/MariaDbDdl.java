package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.db.TableDefinition.ColumnDefinition;
import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** MariaDB's type names, its limit on the size of a row, and its lock for creating tables. */
public class MariaDbDdl extends Ddl {
    private static final int LONGEST_CHAR = 255;
    /**
     * All columns except TEXT and BLOB share 65,535 bytes a row. This limit for strings leaves room for the other
     * types.
     */
    private static final int ROW_BYTES = 56_000;

    private static final int SURELY_FITTING_COLUMNS = 150;

    private final String lock;

    protected MariaDbDdl(MariaDbDialect dialect) {
        super(dialect);
        lock = "CONCAT('sqlxml ddl ', " + dialect.shortHash("COALESCE(DATABASE(), '')") + ")";
    }

    @Override
    public String typeName(SqlType type) {
        boolean fits = type.size() > 0 && bytes(type) <= ROW_BYTES;
        return switch (type.family()) {
            case TEXT, CHAR, XML ->
                !fits ? "LONGTEXT" : type.size() > LONGEST_CHAR ? "VARCHAR(" + type.size() + ")" : type.toString();
            case BINARY -> fits ? type.toString() : "LONGBLOB";
            case REAL -> "FLOAT";
            case TIMESTAMP -> "DATETIME(" + type.scale() + ")";
            case TIMESTAMP_TZ -> "VARCHAR(40)";
            default -> type.toString();
        };
    }

    private static long bytes(SqlType type) {
        return switch (type.family()) {
            case TEXT, CHAR -> 4L * type.size();
            case BINARY -> type.size();
            default -> 0;
        };
    }

    /** The default collations ignore letter case, accents and trailing blanks. */
    @Override
    public String exactCollation() {
        return "CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin";
    }

    @Override
    public @Nullable String collationOf(Session session, Table table, Column column) throws SQLException {
        return session.queryString(
                "SELECT CONCAT('CHARACTER SET ', CHARACTER_SET_NAME, ' COLLATE ', COLLATION_NAME)"
                        + " FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? AND COLUMN_NAME = ?",
                table.schema(),
                table.name(),
                column.name());
    }

    @Override
    public String generatedKey() {
        return "BIGINT AUTO_INCREMENT";
    }

    /**
     * In strict mode InnoDB refuses a table whose fullest possible row would not fit in half a page, which is so from about
     * 190 text columns on. Such wide tables come from derived types, and each row fills only a few of their columns.
     */
    @Override
    protected String createCommand(TableDefinition table) {
        return table.columns().size() > SURELY_FITTING_COLUMNS
                ? "SET STATEMENT innodb_strict_mode = OFF FOR CREATE TABLE"
                : super.createCommand(table);
    }

    /**
     * If the bounded columns would not fit in a row, the widest become LONGTEXT or LONGBLOB with a CHECK on their
     * length.
     */
    @Override
    protected List<String> columns(TableDefinition table) {
        long total = table.columns().stream()
                .mapToLong(column -> bytes(column.type()))
                .sum();
        Set<ColumnDefinition> moved = new HashSet<>();
        for (ColumnDefinition column : table.columns().stream()
                .filter(it -> !it.name().equals(table.primaryKey()) && !table.isForeignKey(it.name()))
                .sorted(Comparator.comparingLong(it -> -bytes(it.type())))
                .toList()) {
            if (total > ROW_BYTES && bytes(column.type()) > 0) {
                moved.add(column);
                total -= bytes(column.type());
            }
        }
        return table.columns().stream()
                .map(column -> moved.contains(column) ? longColumn(column) : column(column))
                .toList();
    }

    private String longColumn(ColumnDefinition column) {
        String name = columnName(column.name());
        return name + " " + typeName(SqlType.of(column.type().family())) + collation(column) + " CHECK (CHAR_LENGTH("
                + name + ") <= " + column.type().size() + ")";
    }

    /** Naming the character set would also replace the schema's collation, so it is named only if it has to be. */
    @Override
    protected String tableOptions(Session session, String schema) throws SQLException {
        String charset = session.queryString(
                "SELECT default_character_set_name FROM information_schema.schemata WHERE schema_name = ?", schema);
        return transactionalOption(session) + ("utf8mb4".equals(charset) ? "" : " CHARACTER SET utf8mb4");
    }

    @Override
    public String transactionalOption(Session session) throws SQLException {
        String engine = String.valueOf(session.queryString("SELECT @@default_storage_engine"));
        String savepoints =
                session.queryString("SELECT SAVEPOINTS FROM information_schema.ENGINES WHERE ENGINE = ?", engine);
        return "YES".equals(savepoints) ? "" : " ENGINE=InnoDB";
    }

    @Override
    public void requireTransactions(Session session, Table table) throws SQLException {
        String engine = engineWithoutTransactions(session, table);
        if (engine != null) {
            throw Failure.definition("Table " + table.name() + " uses the engine " + engine
                            + ", which cannot undo a failed batch. Convert it with ALTER TABLE ... ENGINE=InnoDB.")
                    .inTable(table.name());
        }
    }

    /** The table's storage engine, or null if that has transactions. */
    static @Nullable String engineWithoutTransactions(Session session, Table table) throws SQLException {
        return session.queryString(
                "SELECT t.ENGINE FROM information_schema.TABLES t JOIN information_schema.ENGINES e ON e.ENGINE = t.ENGINE"
                        + " WHERE t.TABLE_SCHEMA = ? AND t.TABLE_NAME = ? AND e.SAVEPOINTS = 'NO'",
                table.schema(),
                table.name());
    }

    @Override
    public void exclusively(Session session, Session.SqlAction work) throws SQLException {
        if (!"1".equals(session.queryString("SELECT GET_LOCK(" + lock + ", 600)"))) {
            throw new SQLException("Another connection has been creating tables for ten minutes", "HYT00");
        }
        try {
            work.run();
        } finally {
            session.execute("DO RELEASE_LOCK(" + lock + ")");
        }
    }
}
