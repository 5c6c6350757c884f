package io.sqlxml.internal.db;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Finds out whether a connection takes part in a JTA transaction. JDBC has no method that tells, but
 * it requires such a connection to refuse the control of its transaction.
 */
final class JtaEnlistment {
    private static final String ATOMIKOS = "com.atomikos.";

    private JtaEnlistment() {}

    /** Some pools enlist a connection only when it makes its first statement. */
    static void trigger(Connection connection) throws SQLException {
        connection.createStatement().close();
    }

    /**
     * Switches auto-commit off, and returns false if the connection is enlisted. Some drivers report auto-commit in an XA
     * branch, and their pool then refuses or ignores the call.
     */
    static boolean switchOffAutoCommit(Connection connection) throws SQLException {
        return !isRefused(() -> connection.setAutoCommit(false)) && !connection.getAutoCommit();
    }

    /** Whether a connection without auto-commit is enlisted. If it is not, its pending work may be committed. */
    static boolean isEnlisted(Connection connection) throws SQLException {
        Boolean answer = askPool(handleOf(connection));
        if (answer != null) {
            return answer;
        }
        if (isRefused(() -> connection.setAutoCommit(true))) {
            return true;
        }
        connection.setAutoCommit(false);
        return false;
    }

    /**
     * Returns null for a pool that cannot be asked. Atomikos and Agroal discard a connection that has refused a call, and
     * Atomikos then gives the next step a second branch, which waits for the locks of the first.
     */
    private static @Nullable Boolean askPool(Object handle) {
        String name = handle.getClass().getName();
        try {
            if (name.startsWith(ATOMIKOS)) {
                return (Boolean) call(handle, "isEnlistedInGlobalTransaction");
            } else if (name.startsWith("io.agroal.")) {
                return (Boolean) call(call(handle, "getHandler"), "isEnlisted");
            }
        } catch (ReflectiveOperationException | RuntimeException otherVersion) {
            return null;
        }
        // HikariCP has no XA, so its connections are spared the round trips of the test.
        return name.startsWith("com.zaxxer.hikari.") ? Boolean.FALSE : null;
    }

    /**
     * Marks the transaction of an enlisted connection for rollback, and returns false if its manager is out of reach.
     * Atomikos and Narayana have to be told, since they may report a commit as done although the connection has been lost.
     */
    static boolean setRollbackOnly(Connection connection) {
        Object handle = handleOf(connection);
        try {
            Object transaction = handle.getClass().getName().startsWith(ATOMIKOS)
                    ? call(call(handle, "getCompositeTransactionManager"), "getCompositeTransaction")
                    : Class.forName(
                                    "com.arjuna.ats.jta.TransactionManager",
                                    true,
                                    handle.getClass().getClassLoader())
                            .getMethod("transactionManager")
                            .invoke(null);
            Object unused = call(transaction, "setRollbackOnly");
            return true;
        } catch (ReflectiveOperationException | RuntimeException otherManager) {
            return false;
        }
    }

    /** The pool's own object behind a connection. Pools are optional, so they are reached by reflection. */
    private static Object handleOf(Connection connection) {
        Connection pooled = DataSourceUtils.getTargetConnection(connection);
        return Proxy.isProxyClass(pooled.getClass()) ? Proxy.getInvocationHandler(pooled) : pooled;
    }

    private static Object call(Object target, String name) throws ReflectiveOperationException {
        Method method = ReflectionUtils.findMethod(target.getClass(), name);
        if (method == null) {
            throw new NoSuchMethodException(name);
        }
        method.setAccessible(true);
        return method.invoke(target);
    }

    /** Throws if the connection was lost, or pending work could not be committed. */
    private static boolean isRefused(Session.SqlAction call) throws SQLException {
        try {
            call.run();
            return false;
        } catch (SQLException e) {
            if (String.valueOf(e.getSQLState()).matches("(08|23|40).*|25P02")) {
                throw e;
            }
            return true;
        }
    }
}
