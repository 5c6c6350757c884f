package io.sqlxml.internal.db;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Gives an enlisted connection its savepoints by SQL. JDBC's methods for them are refused in a JTA transaction, since
 * not every database has savepoints within an XA branch. PostgreSQL, MariaDB, MySQL and H2 do.
 */
final class SqlSavepoints implements InvocationHandler {
    /** Several sessions may share a branch, and a second savepoint of the same name would hide the first. */
    private static final AtomicLong NUMBER = new AtomicLong();

    private record NamedSavepoint(String name) implements Savepoint {
        @Override
        public int getSavepointId() throws SQLException {
            throw new SQLException("The savepoint has a name and no id");
        }

        @Override
        public String getSavepointName() {
            return name;
        }
    }

    private final Connection connection;

    private SqlSavepoints(Connection connection) {
        this.connection = connection;
    }

    static Connection on(Connection enlisted) {
        return (Connection) Proxy.newProxyInstance(
                SqlSavepoints.class.getClassLoader(), new Class<?>[] {Connection.class}, new SqlSavepoints(enlisted));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] arguments) throws Throwable {
        if (method.getName().equals("setSavepoint")) {
            NamedSavepoint savepoint = new NamedSavepoint("sqlxml_" + NUMBER.incrementAndGet());
            execute("SAVEPOINT " + savepoint.name);
            return savepoint;
        }
        if (arguments != null && arguments[0] instanceof NamedSavepoint savepoint) {
            execute((method.getName().equals("rollback") ? "ROLLBACK TO" : "RELEASE") + " SAVEPOINT " + savepoint.name);
            return null;
        }
        try {
            return method.invoke(connection, arguments);
        } catch (InvocationTargetException e) {
            throw e.getTargetException();
        }
    }

    private void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
