package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The dialect of MariaDB, through its own driver or Connector/J. */
public class MariaDbDialect extends Dialect {
    final ClientDriver driver;
    final MariaDbWarnings warnings;
    final WarningLog log = new WarningLog();
    final ConnectionSettings settings;
    private final PacketLimit packetLimit;

    public MariaDbDialect(DatabaseMetaData database) throws SQLException {
        super(database, 0);
        settings = ConnectionSettings.of(database.getConnection());
        driver = ClientDriver.of(database);
        warnings = new MariaDbWarnings(driver);
        packetLimit = new PacketLimit(driver);
    }

    @Override
    protected Set<String> systemColumns() {
        return Set.of("db_row_id", "db_trx_id", "db_roll_ptr");
    }

    @Override
    public WriteSupport writeSupport() {
        return new MariaDbWriteSupport(this);
    }

    @Override
    public Ddl ddl() {
        return new MariaDbDdl(this);
    }

    @Override
    public QuerySyntax querySyntax() {
        return new MariaDbQuerySyntax(this);
    }

    @Override
    public ViewSyntax viewSyntax() {
        return new MariaDbViewSyntax(querySyntax());
    }

    @Override
    public StoreSql storeSql() {
        return new MariaDbStoreSql(this);
    }

    protected MariaDbColumns columns() {
        return new MariaDbColumns();
    }

    /** The SQL for a hash of 32 characters, which keeps the name of a lock within its limit. */
    protected String shortHash(String text) {
        return "MD5(" + text + ")";
    }

    @Override
    protected void prepare(Session session) throws SQLException {
        settings.override(session);
    }

    /** Either driver can be set to call a database a schema, and then it has no catalog. */
    @Override
    protected @Nullable String currentSchema(Connection connection) throws SQLException {
        String schema = connection.getSchema();
        return schema != null || connection.getMetaData().supportsSchemasInDataManipulation()
                ? schema
                : connection.getCatalog();
    }

    @Override
    protected List<Column> refineColumns(Connection connection, String schema, String table, List<Column> reported)
            throws SQLException {
        return columns().refine(connection, schema, table, reported);
    }

    @Override
    protected ColumnType columnType(int code, String name, int size, int scale) {
        boolean unsigned = name.contains("unsigned");
        boolean truth = code == Types.BOOLEAN || (code == Types.BIT && size <= 1);
        return switch (truth ? "boolean" : name.split(" ", -1)[0]) {
            case "boolean" -> ColumnType.of(ValueKind.BOOLEAN, name);
            case "tinyint" -> ColumnType.integer(name, 8, unsigned);
            case "smallint", "year" -> ColumnType.integer(name, 16, unsigned);
            case "mediumint" -> ColumnType.integer(name, 24, unsigned);
            case "int", "integer" -> ColumnType.integer(name, 32, unsigned);
            case "bigint" -> ColumnType.integer(name, 64, unsigned);
            case "bit" -> ColumnType.integer(name, size, true);
            // Only Connector/J calls these binary. Their bytes are the SRID and then the shape as WKB.
            case "geometry",
                    "point",
                    "linestring",
                    "polygon",
                    "multipoint",
                    "multilinestring",
                    "multipolygon",
                    "geometrycollection",
                    "geomcollection" -> ColumnType.of(ValueKind.BINARY, name);
            case "enum", "set" -> ColumnType.of(ValueKind.OTHER, name);
            // These are bounded in bytes, which only the server can count.
            case "tinytext", "text", "mediumtext", "longtext", "json" -> ColumnType.of(ValueKind.TEXT, name);
            // The catalog gives no scale, only the width of the printed value.
            case "datetime", "timestamp" -> ColumnType.of(ValueKind.TIMESTAMP, name, 0, Math.max(0, size - 20));
            case "time" -> ColumnType.of(ValueKind.TIME, name, 0, Math.max(0, size - 11));
            default -> super.columnType(code, name, size, scale);
        };
    }

    @Override
    public void bind(PreparedStatement statement, int index, @Nullable Object value, ValueKind kind)
            throws SQLException {
        Object parameter = value == null ? null : MariaDbValues.toParameter(value);
        packetLimit.add(statement, index, parameter);
        super.bind(statement, index, parameter, kind);
    }

    @Override
    public @Nullable Object read(ResultSet row, int index, ColumnType type) throws SQLException {
        return switch (type.kind()) {
            case BOOLEAN -> MariaDbValues.readBoolean(row, index);
            case DATE, TIMESTAMP -> MariaDbValues.readDate(driver, row, index, type.kind());
            case TIME -> driver.readTime(row, index);
            default ->
                type.size() == Long.SIZE && type.name().equals("bit")
                        ? MariaDbValues.readBits(row, index)
                        : super.read(row, index, type);
        };
    }

    @Override
    public SqlErrorKind errorKind(SQLException failure) {
        return switch (failure.getErrorCode()) {
            case 1062, 1586 -> SqlErrorKind.DUPLICATE_KEY;
            case 1216, 1452 -> SqlErrorKind.FOREIGN_KEY;
            // A truncated value, a column without a default, a view's CHECK OPTION, a row that fits no partition.
            case 1265, 1364, 1369, 1526 -> SqlErrorKind.BAD_DATA;
            // Text that the column's character set cannot hold, when it is stored and when it is compared.
            case 1267, 1270, 1271, 1366, 3854, 3988 -> SqlErrorKind.BAD_DATA;
            // MySQL's violated CHECK.
            case 3819 -> SqlErrorKind.BAD_DATA;
            case 1020, 1205, 1213 -> SqlErrorKind.CONTENTION;
            // An ambiguous column name shares the SQLState of a broken constraint.
            case 1052 -> SqlErrorKind.OTHER;
            default -> super.errorKind(failure);
        };
    }
}
