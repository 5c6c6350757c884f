package io.sqlxml.internal.db.h2;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.io.TextPieces;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.io.IOException;
import java.io.Reader;
import java.sql.Array;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The dialect of H2. */
public final class H2Dialect extends Dialect {
    private static final int LONGEST_NAME = 256;

    public H2Dialect(DatabaseMetaData database) throws SQLException {
        super(database, 0);
    }

    @Override
    public WriteSupport writeSupport() {
        return new H2WriteSupport();
    }

    @Override
    public Ddl ddl() {
        return new H2Ddl(this);
    }

    @Override
    public QuerySyntax querySyntax() {
        return new H2QuerySyntax();
    }

    @Override
    public ViewSyntax viewSyntax() {
        return new H2ViewSyntax(querySyntax());
    }

    @Override
    public StoreSql storeSql() {
        return new H2StoreSql(this);
    }

    @Override
    protected boolean fits(String name) {
        return name.length() <= LONGEST_NAME;
    }

    /** The driver does not show the default that a column has from its domain, so that is left to the database. */
    @Override
    protected List<Column> refineColumns(Connection connection, String schema, String table, List<Column> reported)
            throws SQLException {
        Set<String> domains = new HashSet<>();
        try (PreparedStatement statement =
                connection.prepareStatement("SELECT COLUMN_NAME FROM INFORMATION_SCHEMA.COLUMNS"
                        + " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? AND DOMAIN_NAME IS NOT NULL")) {
            statement.setString(1, schema);
            statement.setString(2, table);
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    domains.add(rows.getString(1));
                }
            }
        }
        return reported.stream()
                .map(column -> column.defaultSql() == null && domains.contains(column.name())
                        ? new Column(
                                column.name(),
                                column.sql(),
                                column.type(),
                                column.nullable(),
                                "DEFAULT",
                                column.identity(),
                                column.computed())
                        : column)
                .toList();
    }

    @Override
    protected ColumnType columnType(int code, String name, int size, int scale) {
        return name.equals("decfloat")
                ? ColumnType.of(ValueKind.DECIMAL, name)
                : super.columnType(code, name, size, scale);
    }

    @Override
    public @Nullable Object read(ResultSet row, int index, ColumnType type) throws SQLException {
        if (type.kind() == ValueKind.TEXT
                && row.getObject(index) instanceof Clob clob
                && clob.length() > TextPieces.PIECE) {
            return readInPieces(clob);
        }
        if (type.kind() != ValueKind.OTHER
                || !type.name().endsWith("array")
                || type.name().indexOf("array") < type.name().lastIndexOf("array")) {
            return super.read(row, index, type);
        }
        Array array = row.getArray(index);
        return array == null ? null : ArrayLiteral.print(array);
    }

    /** The driver would gather the text in a buffer that doubles. */
    private static String readInPieces(Clob clob) throws SQLException {
        TextPieces text = new TextPieces();
        char[] piece = new char[TextPieces.PIECE];
        try (Reader reader = clob.getCharacterStream()) {
            for (int length = reader.read(piece); length >= 0; length = reader.read(piece)) {
                text.add(new String(piece, 0, length));
            }
        } catch (IOException e) {
            throw new SQLException("A CLOB could not be read", e);
        }
        return text.take();
    }

    @Override
    public SqlErrorKind errorKind(SQLException failure) {
        return switch (String.valueOf(failure.getSQLState())) {
            case "23506" -> SqlErrorKind.FOREIGN_KEY;
            case "HYT00", "90131" -> SqlErrorKind.CONTENTION;
            default -> super.errorKind(failure);
        };
    }
}
