package io.sqlxml.testing;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * H2 in its SQL Server mode, claiming to be SQL Server. It notes every statement, and swaps those that only the real
 * server takes. So it shows what would be sent, and nothing about what that server would do.
 */
public final class SqlServerStandIn extends DriverManagerDataSource {
    public final List<String> sent = new CopyOnWriteArrayList<>();
    /** While it is set, a prepared write counts it down and then waits, as for a lock, until it is cancelled. */
    public volatile CountDownLatch blocked;

    private final Map<Object, CompletableFuture<Void>> waiting = new ConcurrentHashMap<>();
    private final UnaryOperator<String> swap;

    public SqlServerStandIn(UnaryOperator<String> swap) {
        super("jdbc:h2:mem:" + UUID.randomUUID()
                + ";DB_CLOSE_DELAY=-1;MODE=MSSQLServer;DATABASE_TO_UPPER=FALSE;CASE_INSENSITIVE_IDENTIFIERS=TRUE");
        this.swap = swap;
    }

    @Override
    public Connection getConnection() throws SQLException {
        return wrap(Connection.class, super.getConnection());
    }

    private <T> T wrap(Class<T> type, Object real) {
        return type.cast(Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {type},
                (self, method, arguments) -> call(real, method, arguments)));
    }

    private Object call(Object real, Method method, Object[] arguments) throws Throwable {
        String name = method.getName();
        if (name.equals("getDatabaseProductName")) {
            return "Microsoft SQL Server";
        } else if (name.equals("releaseSavepoint")) {
            throw new SQLFeatureNotSupportedException("This operation is not supported.");
        } else if (name.equals("cancel") && waiting.containsKey(real)) {
            return waiting.get(real).complete(null);
        } else if (blocked != null && name.matches("execute(Update|Batch)")) {
            waiting.put(real, new CompletableFuture<>());
            blocked.countDown();
            waiting.get(real).get(60, TimeUnit.SECONDS);
            throw new SQLException("The query was canceled.", "HY008");
        } else if ((name.startsWith("execute") || name.startsWith("prepare")) && arguments != null) {
            sent.add((String) arguments[0]);
            arguments[0] = swap.apply((String) arguments[0]);
        }
        try {
            Object result = method.invoke(real, arguments);
            boolean watched = Statement.class.isAssignableFrom(method.getReturnType())
                    || method.getReturnType() == DatabaseMetaData.class;
            return watched ? wrap(method.getReturnType(), result) : result;
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
