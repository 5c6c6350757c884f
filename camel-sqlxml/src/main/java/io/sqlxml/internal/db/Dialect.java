package io.sqlxml.internal.db;

import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How one database spells names, types, values and errors. It also hands out the classes that cover the other
 * differences between databases. This class follows standard SQL and JDBC, and a subclass overrides what differs.
 */
public class Dialect {
    private final String quote;
    private final boolean upperCase;
    private final boolean lowerCase;
    private final int maxNameLength;
    private final int maxVarcharLength;

    protected Dialect(DatabaseMetaData database) throws SQLException {
        this(database, reportedVarcharLength(database));
    }

    /** A dialect whose {@link Ddl} names its own type for unbounded text passes 0, which saves a slow metadata query. */
    protected Dialect(DatabaseMetaData database, int maxVarcharLength) throws SQLException {
        this.maxVarcharLength = maxVarcharLength;
        quote = database.getIdentifierQuoteString().strip();
        upperCase = database.storesUpperCaseIdentifiers();
        lowerCase = database.storesLowerCaseIdentifiers();
        maxNameLength = database.getMaxColumnNameLength();
    }

    private static int reportedVarcharLength(DatabaseMetaData database) throws SQLException {
        int length = 0;
        try (ResultSet types = database.getTypeInfo()) {
            while (types.next()) {
                if (types.getString("TYPE_NAME").equalsIgnoreCase("VARCHAR")) {
                    length = types.getInt("PRECISION");
                }
            }
        }
        return length;
    }

    /** Writing the rows of a load. */
    public WriteSupport writeSupport() {
        return new WriteSupport();
    }

    /** Creating and dropping tables. */
    public Ddl ddl() {
        return new Ddl(this);
    }

    /** Translating and running queries. */
    public QuerySyntax querySyntax() {
        return new QuerySyntax();
    }

    /** Translating the XPath of a view. */
    public ViewSyntax viewSyntax() {
        return new ViewSyntax(querySyntax());
    }

    /** The tables, triggers and locks of the xml store. */
    public StoreSql storeSql() {
        return new StoreSql(this);
    }

    /**
     * The longest VARCHAR that the driver reports, for a database without a dialect of its own. For the others it is 0.
     */
    public final int maxVarcharLength() {
        return maxVarcharLength;
    }

    /** Quotes a name, whatever characters it holds. */
    public String quote(String name) {
        return quote + name.replace(quote, quote + quote) + quote;
    }

    /**
     * The name under which an object is created. A plain name gets the letter case of unquoted names, so that plain SQL
     * finds it. A name that is too long is truncated, and a hash of the whole name is appended. That hash must never
     * change, because users' tables are named with it.
     */
    public final String storedName(String name) {
        String stored = name;
        if (!fits(name)) {
            String hash = "_" + Sha256.of(name.toLowerCase(Locale.ROOT)).substring(0, 8);
            stored =
                    name.substring(0, name.offsetByCodePoints(0, Math.min(256, name.codePointCount(0, name.length()))));
            while (!fits(stored + hash)) {
                stored = stored.substring(0, stored.offsetByCodePoints(stored.length(), -1));
            }
            stored += hash;
        }
        if (!name.matches("\\w+")) {
            return stored;
        }
        return upperCase ? stored.toUpperCase(Locale.ROOT) : lowerCase ? stored.toLowerCase(Locale.ROOT) : stored;
    }

    /** The name for a new column. One that the database reserves for a system column gets an underscore appended. */
    public final String freeColumnName(String name) {
        return systemColumns().contains(name.toLowerCase(Locale.ROOT)) ? name + "_" : name;
    }

    /** In lower case. */
    protected Set<String> systemColumns() {
        return Set.of();
    }

    /** Whether a database that has no UUID type keeps UUIDs in text of this type, written in lower case. */
    public boolean standsForUuid(ColumnType type) {
        return false;
    }

    protected boolean fits(String name) {
        return maxNameLength <= 0 || name.length() <= maxNameLength;
    }

    /** Overrides, for a new session, the settings of its connection that would change or cut what it reads. */
    protected void prepare(Session session) throws SQLException {}

    /** The schema of unqualified names. On a database without schemas, this is the catalog. */
    protected @Nullable String currentSchema(Connection connection) throws SQLException {
        return connection.getMetaData().supportsSchemasInDataManipulation()
                ? connection.getSchema()
                : connection.getCatalog();
    }

    /**
     * Corrects a table's columns where the driver's metadata says too little, as it does of domains. The schema and the
     * table are named as they are in the catalog.
     */
    protected List<Column> refineColumns(Connection connection, String schema, String table, List<Column> reported)
            throws SQLException {
        return reported;
    }

    /**
     * A text that changes with the names, types and nullability of the tables' columns. That of several tables is the texts
     * of each, joined. The names are as in the catalog.
     */
    protected String describeTypes(Session session, List<TableName> tables) throws SQLException {
        return EmptySelect.describe(session, tables);
    }

    /**
     * Whether a statement that a pooled connection has prepared before keeps the types of its parameters and results after
     * ALTER TABLE.
     */
    protected boolean keepsPreparedTypes() {
        return false;
    }

    /** Makes the server work out the types of the statement's parameters at each run, if it would otherwise keep them. */
    public void forgetPreparedTypes(PreparedStatement statement) throws SQLException {}

    /** Makes a query with columns of those types give the server's text for a value, and not one of the driver's. */
    public void keepServerText(PreparedStatement query, List<ColumnType> types) throws SQLException {}

    /** Quotes a name that is written as in the catalog, with its schema if it has one. */
    protected final String qualified(TableName table) {
        return (table.schema() == null ? "" : quote(table.schema()) + ".") + quote(table.name());
    }

    /** The type of a result's column. */
    public final ColumnType columnType(ResultSetMetaData result, int column) throws SQLException {
        return columnType(
                result.getColumnType(column),
                String.valueOf(result.getColumnTypeName(column)).toLowerCase(Locale.ROOT),
                result.getPrecision(column),
                result.getScale(column));
    }

    protected ColumnType columnType(int code, String name, int size, int scale) {
        int bound = size >= 1_000_000_000 ? 0 : Math.max(0, size);
        return switch (code) {
            case Types.CHAR, Types.VARCHAR, Types.NCHAR, Types.NVARCHAR ->
                ColumnType.of(ValueKind.TEXT, name, bound, ColumnType.ANY_SCALE);
            case Types.LONGVARCHAR, Types.LONGNVARCHAR, Types.CLOB, Types.NCLOB -> ColumnType.of(ValueKind.TEXT, name);
            case Types.SQLXML -> ColumnType.of(ValueKind.XML, name);
            case Types.TINYINT -> ColumnType.integer(name, 8, false);
            case Types.SMALLINT -> ColumnType.integer(name, 16, false);
            case Types.INTEGER -> ColumnType.integer(name, 32, false);
            case Types.BIGINT -> ColumnType.integer(name, 64, false);
            case Types.DECIMAL, Types.NUMERIC ->
                ColumnType.of(ValueKind.DECIMAL, name, bound, bound == 0 ? ColumnType.ANY_SCALE : scale);
            case Types.REAL -> ColumnType.of(ValueKind.REAL, name);
            case Types.FLOAT, Types.DOUBLE ->
                ColumnType.of(name.equals("real") ? ValueKind.REAL : ValueKind.DOUBLE, name);
            case Types.BOOLEAN, Types.BIT -> ColumnType.of(ValueKind.BOOLEAN, name);
            case Types.DATE -> ColumnType.of(ValueKind.DATE, name);
            case Types.TIME -> ColumnType.of(ValueKind.TIME, name, 0, scale);
            case Types.TIME_WITH_TIMEZONE -> ColumnType.of(ValueKind.TIME_TZ, name, 0, scale);
            case Types.TIMESTAMP -> ColumnType.of(ValueKind.TIMESTAMP, name, 0, scale);
            case Types.TIMESTAMP_WITH_TIMEZONE -> ColumnType.of(ValueKind.TIMESTAMP_TZ, name, 0, scale);
            case Types.BINARY, Types.VARBINARY ->
                name.equals("uuid")
                        ? ColumnType.of(ValueKind.UUID, name)
                        : ColumnType.of(ValueKind.BINARY, name, bound, ColumnType.ANY_SCALE);
            case Types.LONGVARBINARY, Types.BLOB -> ColumnType.of(ValueKind.BINARY, name);
            default -> ColumnType.of(name.equals("uuid") ? ValueKind.UUID : ValueKind.OTHER, name);
        };
    }

    /** Binds null, or a value of the Java class that the kind names. */
    public void bind(PreparedStatement statement, int index, @Nullable Object value, ValueKind kind)
            throws SQLException {
        if (value == null) {
            statement.setNull(index, nullType(kind));
        } else if (value instanceof String text) {
            statement.setString(index, text);
        } else if (value instanceof Long whole) {
            statement.setLong(index, whole);
        } else if (value instanceof BigDecimal number) {
            statement.setBigDecimal(index, number);
        } else if (value instanceof byte[] bytes) {
            statement.setBytes(index, bytes);
        } else {
            statement.setObject(index, value);
        }
    }

    private static int nullType(ValueKind kind) {
        return switch (kind) {
            case TEXT, XML, UUID, OTHER -> Types.VARCHAR;
            case INTEGER -> Types.BIGINT;
            case DECIMAL -> Types.DECIMAL;
            case REAL, DOUBLE -> Types.DOUBLE;
            case BOOLEAN -> Types.BOOLEAN;
            case DATE -> Types.DATE;
            case TIME, TIME_TZ -> Types.TIME;
            case TIMESTAMP, TIMESTAMP_TZ -> Types.TIMESTAMP;
            case BINARY -> Types.VARBINARY;
        };
    }

    /** Reads null, or a value of the Java class that the type's kind names. The JVM's time zone plays no part. */
    public @Nullable Object read(ResultSet row, int index, ColumnType type) throws SQLException {
        Object value = switch (type.kind()) {
            case TEXT, XML, OTHER -> row.getString(index);
            case UUID -> Values.convert(row.getString(index), ValueKind.UUID);
            case INTEGER ->
                type.unsigned() && type.size() == Long.SIZE
                        ? Values.convert(row.getString(index), ValueKind.INTEGER)
                        : (Object) row.getLong(index);
            case DECIMAL -> row.getBigDecimal(index);
            case REAL -> row.getFloat(index);
            case DOUBLE -> row.getDouble(index);
            case BOOLEAN -> row.getBoolean(index);
            case DATE -> row.getObject(index, LocalDate.class);
            case TIME -> row.getObject(index, LocalTime.class);
            case TIME_TZ -> row.getObject(index, OffsetTime.class);
            case TIMESTAMP -> row.getObject(index, LocalDateTime.class);
            case TIMESTAMP_TZ -> row.getObject(index, OffsetDateTime.class);
            case BINARY -> row.getBytes(index);
        };
        return row.wasNull() ? null : value;
    }

    /** Classifies an error by its SQLState. The message is never used, because the server may have translated it. */
    public SqlErrorKind errorKind(SQLException failure) {
        String state = String.valueOf(failure.getSQLState());
        if (state.equals("23505")) {
            return SqlErrorKind.DUPLICATE_KEY;
        }
        if (state.equals("23503")) {
            return SqlErrorKind.FOREIGN_KEY;
        }
        if (state.startsWith("22") || state.startsWith("23") || state.startsWith("44") || state.equals("45000")) {
            return SqlErrorKind.BAD_DATA;
        }
        return state.equals("40001") ? SqlErrorKind.CONTENTION : SqlErrorKind.OTHER;
    }

    /**
     * Turns an SQL error into a data or database failure. {@code doing} opens the message, as in "The query failed".
     */
    public final Failure failure(String doing, SQLException cause) {
        SQLException told = cause instanceof BatchUpdateException && cause.getNextException() != null
                ? cause.getNextException()
                : cause;
        String text = doing + " (SQLState " + told.getSQLState() + "): " + Failure.sensitive(told.getMessage());
        return (errorKind(told).isData() ? Failure.data(text) : Failure.database(text)).causedBy(cause);
    }
}
