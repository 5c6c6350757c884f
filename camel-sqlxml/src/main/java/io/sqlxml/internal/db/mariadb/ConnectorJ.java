package io.sqlxml.internal.db.mariadb;

import static java.util.Objects.requireNonNull;

import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** MySQL's driver. It is under the GPL, so the component is not compiled against it, and calls it by reflection. */
final class ConnectorJ extends ClientDriver {
    private static final String CONNECTION = "com.mysql.cj.jdbc.JdbcConnection";

    /** Null if the pool hides the driver's connection, which leaves only what plain JDBC can do. */
    private final @Nullable Class<?> connectionType;

    private ConnectorJ(@Nullable Class<?> connectionType) {
        this.connectionType = connectionType;
    }

    /** Returns null for any other driver. */
    static @Nullable ConnectorJ find(DatabaseMetaData database) throws SQLException {
        Class<?> type = connectionType(database.getConnection());
        if (type == null && !database.getDriverName().startsWith("MySQL Connector")) {
            return null;
        }
        checkEscaping(database.getConnection());
        return new ConnectorJ(type);
    }

    /**
     * Under NO_BACKSLASH_ESCAPES the driver writes some text into a statement as bytes, which no collation or character
     * set applies to. If the mode was set after it connected, it doubles backslashes instead.
     */
    private static void checkEscaping(Connection connection) throws SQLException {
        String text = "\\ \\";
        try (PreparedStatement statement = connection.prepareStatement("SELECT ?, CHARSET(?)")) {
            statement.setString(1, text);
            statement.setString(2, text);
            try (ResultSet echo = statement.executeQuery()) {
                if (!echo.next() || !text.equals(echo.getString(1)) || "binary".equals(echo.getString(2))) {
                    throw new SQLException(
                            "Connector/J changes text when sql_mode has NO_BACKSLASH_ESCAPES. Set useServerPrepStmts=true"
                                    + " in the JDBC URL, or use MariaDB's driver.",
                            "0A000");
                }
            }
        }
    }

    /** In a container, the component's own class loader may not see the driver. */
    private static @Nullable Class<?> connectionType(Connection connection) throws SQLException {
        Object inner = connection.isWrapperFor(Connection.class) ? connection.unwrap(Connection.class) : connection;
        @Nullable
        ClassLoader[] loaders = {
            inner.getClass().getClassLoader(),
            ConnectorJ.class.getClassLoader(),
            Thread.currentThread().getContextClassLoader()
        };
        for (ClassLoader loader : loaders) {
            Class<?> type = load(loader);
            if (type != null && connection.isWrapperFor(type)) {
                return type;
            }
        }
        return null;
    }

    private static @Nullable Class<?> load(@Nullable ClassLoader loader) {
        try {
            return Class.forName(CONNECTION, false, loader);
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }

    private Connection unwrap(Connection connection) throws SQLException {
        return (Connection) connection.unwrap(requireNonNull(connectionType));
    }

    @Override
    @Nullable
    String localInfileRemedy(Connection connection) throws SQLException {
        if (connectionType == null) {
            return super.localInfileRemedy(connection);
        }
        Object properties = get(unwrap(connection), "getPropertySet");
        Object allowed = reflect(() -> properties
                .getClass()
                .getMethod("getBooleanProperty", String.class)
                .invoke(properties, "allowLoadLocalInfile"));
        return get(requireNonNull(allowed), "getValue").equals(true)
                ? null
                : "set allowLoadLocalInfile=true in the JDBC URL";
    }

    @Override
    Statement createStatement(Connection connection) throws SQLException {
        return unwrap(connection).createStatement();
    }

    @Override
    void setLocalInfile(Statement statement, InputStream content) throws SQLException {
        reflect(() -> statement
                .getClass()
                .getMethod("setLocalInfileInputStream", InputStream.class)
                .invoke(statement, content));
    }

    /**
     * The driver can cancel only through a statement. This does what it does then: it connects to the same host once
     * more, and kills the query from there.
     */
    @Override
    void cancel(Connection connection) throws SQLException {
        if (connectionType == null) {
            return;
        }
        Object session = get(unwrap(connection), "getSession");
        Object host = get(session, "getHostInfo");
        Object opened = reflect(() -> Class.forName(
                        "com.mysql.cj.jdbc.ConnectionImpl",
                        true,
                        host.getClass().getClassLoader())
                .getMethod("getInstance", host.getClass())
                .invoke(null, host));
        try (Connection second = (Connection) requireNonNull(opened);
                Statement statement = second.createStatement()) {
            statement.execute("KILL QUERY " + get(session, "getThreadId"));
        }
    }

    /** With any other size, the driver reads the whole result into memory. */
    @Override
    int fetchSize(int rows) {
        return Integer.MIN_VALUE;
    }

    /** The driver writes binary values in hex. */
    @Override
    long lengthInStatement(byte[] value) {
        return 2L * value.length;
    }

    @Override
    boolean isEscaped(int character) {
        return (super.isEscaped(character) && character != '"')
                || character == '\n'
                || character == '\r'
                || character == 0x1A;
    }

    /**
     * The driver drops the sign of a time above -01:00. The bytes as sent begin with it: a minus in the text protocol,
     * and a 1 in the binary one.
     */
    @Override
    boolean isNegative(ResultSet row, int index, Duration reported) throws SQLException {
        byte[] sent = row.getBytes(index);
        return sent.length > 0 && (sent[0] == '-' || sent[0] == 1);
    }

    @FunctionalInterface
    private interface ReflectiveCall {
        @Nullable
        Object run() throws ReflectiveOperationException;
    }

    private static Object get(Object target, String getter) throws SQLException {
        return requireNonNull(reflect(() -> target.getClass().getMethod(getter).invoke(target)));
    }

    private static @Nullable Object reflect(ReflectiveCall call) throws SQLException {
        try {
            return call.run();
        } catch (ReflectiveOperationException e) {
            if (e instanceof InvocationTargetException && e.getCause() instanceof SQLException cause) {
                throw cause;
            }
            throw new SQLException("This version of Connector/J is not supported: " + e, "0A000", e);
        }
    }
}
