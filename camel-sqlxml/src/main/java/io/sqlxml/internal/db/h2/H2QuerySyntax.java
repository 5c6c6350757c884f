package io.sqlxml.internal.db.h2;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.RowLock;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.SQLException;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.jspecify.annotations.Nullable;

/** H2's syntax for queries, and the setting that lets an in-memory database stream a result. */
final class H2QuerySyntax extends QuerySyntax {
    @Override
    public String dummyFrom() {
        return "";
    }

    @Override
    public boolean hasLateral() {
        return false;
    }

    @Override
    protected String typeName(ColumnType type) {
        return type.kind() == ValueKind.DECIMAL && type.scale() < 0 ? "DECFLOAT" : super.typeName(type);
    }

    @Override
    public String matches(String regex) {
        return "REGEXP_LIKE({0}, " + literal("(?s)^" + regex + "\\z") + ")";
    }

    /**
     * An in-memory database cannot move a large result to a file, so it is told to produce rows as they are fetched.
     */
    @Override
    public void prepareToStream(Session session) throws SQLException {
        try {
            makeRowsLazily(session);
        } catch (NoClassDefFoundError hidden) {
            // H2's OSGi bundle does not export its engine. The result then stays in memory, where the tables are too.
        }
    }

    private static void makeRowsLazily(Session session) throws SQLException {
        Connection connection = session.connection();
        if (connection.isWrapperFor(JdbcConnection.class)
                && connection.unwrap(JdbcConnection.class).getSession() instanceof SessionLocal local
                && !local.getDatabase().isPersistent()
                && !local.isLazyQueryExecution()) {
            local.setLazyQueryExecution(true);
            session.onClose(() -> local.setLazyQueryExecution(false));
        }
    }

    @Override
    public boolean comparesExactly(ColumnType type) {
        return super.comparesExactly(type) || type.name().equals("character varying");
    }

    /** H2 has no shared row locks. It accepts OF, and locks the rows of all joined tables regardless. */
    @Override
    public @Nullable String lockClause(RowLock lock, String alias) {
        return lock.isShared() ? null : " FOR UPDATE" + lock.waitPolicy().sql;
    }
}
