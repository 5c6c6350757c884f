package io.sqlxml.internal.db.postgresql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGStatement;
import org.postgresql.util.PSQLException;
import org.postgresql.util.ServerErrorMessage;

/** The dialect of PostgreSQL. */
public final class PostgresDialect extends Dialect {
    static final int LONGEST_NAME_BYTES = 63;

    /** Matches an array's type, the types point and box, and the empty name of a type that is not known. */
    private static final Pattern PRINTED_BY_DRIVER = Pattern.compile("(?i)_.*|point|box|");

    public PostgresDialect(DatabaseMetaData database) throws SQLException {
        super(database, 0);
    }

    @Override
    protected Set<String> systemColumns() {
        return Set.of("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid");
    }

    @Override
    public WriteSupport writeSupport() {
        return new PostgresWriteSupport();
    }

    @Override
    public Ddl ddl() {
        return new PostgresDdl(this);
    }

    @Override
    public QuerySyntax querySyntax() {
        return new PostgresQuerySyntax();
    }

    @Override
    public ViewSyntax viewSyntax() {
        return new PostgresViewSyntax(querySyntax());
    }

    @Override
    public StoreSql storeSql() {
        return new PostgresStoreSql(this);
    }

    @Override
    protected boolean fits(String name) {
        return name.getBytes(UTF_8).length <= LONGEST_NAME_BYTES;
    }

    /**
     * The driver reports only the JDBC code of a domain's base type, and not even that if the base is another domain. A
     * result set has the real base type. Selecting from a NULL of the table's row type needs no privilege on the table.
     */
    @Override
    protected List<Column> refineColumns(Connection connection, String schema, String table, List<Column> reported)
            throws SQLException {
        List<Column> domains = reported.stream()
                .filter(column -> "DEFAULT".equals(column.defaultSql()))
                .toList();
        if (domains.isEmpty()) {
            return reported;
        }
        String row = "(NULL::" + quote(schema) + "." + quote(table) + ").";
        String sql =
                domains.stream().map(column -> row + column.sql()).collect(Collectors.joining(", ", "SELECT ", ""));
        List<Column> refined = new ArrayList<>(reported);
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            for (int i = 0; i < domains.size(); i++) {
                Column column = domains.get(i);
                refined.set(
                        reported.indexOf(column),
                        new Column(
                                column.name(),
                                column.sql(),
                                columnType(result.getMetaData(), i + 1),
                                column.nullable(),
                                column.defaultSql(),
                                column.identity(),
                                column.computed()));
            }
        }
        return refined;
    }

    /** A query of the tables themselves would need a privilege, and would abort the transaction if one of them were gone. */
    @Override
    protected String describeTypes(Session session, List<TableName> tables) throws SQLException {
        // The subquery hides the name from the planner, which would otherwise plan this statement anew for every
        // message.
        String ofOne =
                "(SELECT string_agg(concat_ws(' ', attname, atttypid, atttypmod, attnotnull, ';'), '' ORDER BY attnum)"
                        + " FROM pg_attribute WHERE attrelid = (SELECT to_regclass(?)) AND attnum > 0)";
        return String.valueOf(session.queryString(
                "SELECT array_to_string(ARRAY[" + String.join(", ", Collections.nCopies(tables.size(), ofOne))
                        + "], '')",
                tables.stream().map(this::qualified).toArray(String[]::new)));
    }

    @Override
    protected boolean keepsPreparedTypes() {
        return true;
    }

    @Override
    public void forgetPreparedTypes(PreparedStatement statement) throws SQLException {
        try {
            if (statement.isWrapperFor(PGStatement.class)) {
                statement.unwrap(PGStatement.class).setPrepareThreshold(0);
            }
        } catch (NoClassDefFoundError otherDriver) {
            // Only this driver is known to keep them.
        }
    }

    /**
     * From a statement's sixth run on, the driver fetches some types in binary and then prints them in a way of its own, such
     * as {"1","2"} for {1,2}. It does not do so for a statement that it never prepares on the server.
     */
    @Override
    public void keepServerText(PreparedStatement query, List<ColumnType> types) throws SQLException {
        for (ColumnType type : types) {
            if (type.kind() == ValueKind.OTHER
                    && PRINTED_BY_DRIVER.matcher(type.name()).matches()) {
                forgetPreparedTypes(query);
                return;
            }
        }
    }

    @Override
    protected ColumnType columnType(int code, String name, int size, int scale) {
        return switch (name) {
            case "timestamptz" -> ColumnType.of(ValueKind.TIMESTAMP_TZ, name, 0, scale);
            case "timetz" -> ColumnType.of(ValueKind.TIME_TZ, name, 0, scale);
            case "oid" -> ColumnType.integer(name, Integer.SIZE, true);
            case "citext" -> ColumnType.of(ValueKind.TEXT, name);
            case "bit", "money" -> ColumnType.of(ValueKind.OTHER, name);
            // The driver shows a negative scale in eleven unsigned bits.
            case "numeric" -> super.columnType(code, name, size, scale > 1000 ? scale - 2048 : scale);
            case "text", "varchar", "name" -> super.columnType(code, name, size, scale);
            // The driver shows an enum as unbounded text.
            default ->
                code == Types.VARCHAR && size == Integer.MAX_VALUE
                        ? ColumnType.of(ValueKind.OTHER, name)
                        : super.columnType(code, name, size, scale);
        };
    }

    /** Text and NULL are bound without a type, so that the server accepts them for xml, JSON, enums and the like. */
    @Override
    public void bind(PreparedStatement statement, int index, @Nullable Object value, ValueKind kind)
            throws SQLException {
        if (value == null || value instanceof String) {
            statement.setObject(index, value, Types.OTHER);
        } else {
            super.bind(statement, index, value, kind);
        }
    }

    @Override
    public @Nullable Object read(ResultSet row, int index, ColumnType type) throws SQLException {
        return switch (type.kind()) {
            case DATE, TIMESTAMP, TIMESTAMP_TZ -> PostgresValues.requireFinite(super.read(row, index, type));
            case TIME -> PostgresValues.readTime(row, index, LocalTime.class);
            case TIME_TZ -> PostgresValues.readTime(row, index, OffsetTime.class);
            case DECIMAL -> PostgresValues.readDecimal(row, index);
            default -> super.read(row, index, type);
        };
    }

    @Override
    public SqlErrorKind errorKind(SQLException failure) {
        return switch (String.valueOf(failure.getSQLState())) {
            // A trigger's RAISE EXCEPTION, and a value too long for an index.
            case "P0001", "54000" -> SqlErrorKind.BAD_DATA;
            case "42601" -> isAboutAValue(failure) ? SqlErrorKind.BAD_DATA : SqlErrorKind.OTHER;
            case "40P01", "55P03" -> SqlErrorKind.CONTENTION;
            default -> super.errorKind(failure);
        };
    }

    /**
     * The parsers of tsquery, tsvector and jsonpath report a bad value as a syntax error, just as the SQL parser does. Only
     * the server's source file tells them apart, since the message may be translated.
     */
    private static boolean isAboutAValue(SQLException failure) {
        try {
            ServerErrorMessage report = failure instanceof PSQLException known ? known.getServerErrorMessage() : null;
            return report != null && String.valueOf(report.getFile()).matches("(tsquery|tsvector|jsonpath).*");
        } catch (NoClassDefFoundError otherDriver) {
            return false;
        }
    }
}
