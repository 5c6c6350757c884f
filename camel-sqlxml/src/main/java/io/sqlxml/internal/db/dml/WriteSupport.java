package io.sqlxml.internal.db.dml;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.value.ColumnType;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a load that differ between databases. This class uses standard SQL and plain JDBC, and a subclass
 * overrides what its database does differently or faster.
 */
public class WriteSupport {

    /** Fails for a table on which a load could not keep its guarantees, such as one without transactions. */
    protected void checkWritable(Session session, Table table) throws SQLException {}

    /** Whether a trigger can change or drop a row before it is stored. Only a database that can tell returns true. */
    protected boolean hasBeforeInsertTrigger(Session session, Table table) throws SQLException {
        return false;
    }

    /** Whether the column's default is computed from other columns of its row. */
    protected boolean hasDependentDefault(Table table, Column column) {
        return false;
    }

    /** The table's unique and foreign keys that are checked only at the commit. */
    public List<DeferredConstraint> deferredConstraints(Session session, TargetTable target) throws SQLException {
        return List.of();
    }

    /**
     * The names of the columns in which the database may refuse a value that fits its type, as by a check, a foreign key or a
     * second unique key. Null if any update may be refused or observed, as by a trigger, or if that is not known.
     */
    protected @Nullable List<String> constrainedColumns(Session session, Table table) throws SQLException {
        return null;
    }

    /** The bulk protocol for those columns, if there is one that gives the same rows as INSERT. */
    protected @Nullable BulkProtocol bulkProtocol(Session session, Table table, List<Column> columns)
            throws SQLException {
        return null;
    }

    protected KeyGenerator keyGenerator(Session session, Table table, Column identity) throws SQLException {
        return new KeyGenerator();
    }

    /** A string that changes whenever one of the tables is altered or dropped. */
    public String fingerprint(Session session, List<TargetTable> targets) throws SQLException {
        Catalog catalog = new Catalog(session);
        StringBuilder text = new StringBuilder(catalog.currentSchema());
        for (TargetTable target : targets) {
            Optional<Table> table = catalog.find(new TableName(target.table.schema(), target.table.name()));
            if (table.isPresent()) {
                text.append(List.of(table.get(), catalog.foreignKeys(table.get()), catalog.uniqueKeys(table.get())));
                // A type's own text leaves these out.
                table.get()
                        .columns()
                        .forEach(column -> text.append(List.of(
                                column.type().kind(),
                                column.type().size(),
                                column.type().scale())));
            }
        }
        return text.toString();
    }

    /**
     * The maximum number of parameters in one statement. SQL Server allows 2,100, and no database is known to allow
     * fewer.
     */
    public int maxParameters() {
        return 2000;
    }

    /** Whether one INSERT of many rows is faster than a JDBC batch. */
    public boolean prefersMultiRowInsert() {
        return false;
    }

    /** The object that a statement binds for a value of that column type. */
    public Object toParameter(Object value, ColumnType type) throws SQLException {
        return value;
    }

    /** The clause before VALUES that lets an identity column take a value from the input. */
    public String overridingIdentity() {
        return " OVERRIDING SYSTEM VALUE";
    }

    /** The end of an INSERT that names no column. */
    public String defaultValues() {
        return " DEFAULT VALUES";
    }

    /** Whether a multi-row INSERT returns its generated keys in the order of the rows. */
    public boolean returnsKeysInOrder() {
        return false;
    }

    /**
     * The SQL that inserts rows and returns their generated keys. {@code insert} builds the plain INSERT for any list
     * of rows.
     */
    public <R extends RowValues> String insertForKeys(List<R> rows, Function<List<R>, String> insert) {
        return insert.apply(rows);
    }

    public PreparedStatement prepareForKeys(Connection connection, String insert, Column identity) throws SQLException {
        return connection.prepareStatement(insert, new String[] {identity.name()});
    }

    public ResultSet executeForKeys(PreparedStatement insert) throws SQLException {
        insert.executeUpdate();
        return insert.getGeneratedKeys();
    }

    /** Throws if the database changed a value where it should have refused it. */
    public void checkWarnings(Statement statement) throws SQLException {}

    /** The way to update existing rows in an upsert. {@code tablesLocked} says that {@link #lock} has been called. */
    public RowUpdater updater(Session session, TargetTable target, boolean tablesLocked) {
        return new RowUpdater(session, this, target);
    }

    /** A query that also locks its rows, and so sees the latest committed ones. */
    public String lockingQuery(String columns, String table, String condition) {
        return "SELECT " + columns + " FROM " + table + " WHERE " + condition + " FOR UPDATE";
    }

    /**
     * The clause that makes an INSERT do nothing if the key exists, after waiting for any uncommitted row with that
     * key. Null if the database has no such clause.
     */
    public @Nullable String ignoreDuplicateClause(String keyColumn) {
        return null;
    }

    public String timestampType() {
        return "TIMESTAMP";
    }

    public String unicodeType(int length) {
        return "VARCHAR(" + length + ")";
    }

    /** Sets a savepoint. An earlier one with the same {@code purpose} is no longer needed by then. */
    public Savepoint mark(Connection connection, String purpose) throws SQLException {
        return connection.setSavepoint();
    }

    public void release(Connection connection, Savepoint savepoint) throws SQLException {
        connection.releaseSavepoint(savepoint);
    }

    /** Rolls back to a savepoint that is not needed again. */
    public void rollBack(Connection connection, Savepoint savepoint) throws SQLException {
        connection.rollback(savepoint);
    }

    /** Switches off foreign keys and checks as far as possible, and returns the action that switches them on again. */
    public Session.SqlAction suspendConstraints(Session session, List<TargetTable> targets, WarningLog warnings)
            throws SQLException {
        warnings.once("checkConstraints=false has no effect on this database: constraints stay on");
        return () -> {};
    }

    /** Keeps other writers out of the tables until the transaction ends. {@code first} is false after a commit. */
    public void lock(Session session, List<String> tables, boolean first, WarningLog warnings) throws SQLException {
        warnings.once("forceTableLock has no effect on this database, which has no statement to lock a table");
    }

    /** Whether a session that holds table locks may use no other table. */
    public boolean locksEveryTableUsed() {
        return false;
    }

    /**
     * Cancels the running statement from another thread, and leaves the connection usable. {@code latest} is the session's
     * last statement, which a driver that can cancel a whole connection does not need.
     */
    public void cancel(Connection connection, @Nullable Statement latest) throws SQLException {
        if (latest != null && !latest.isClosed()) {
            latest.cancel();
        }
    }

    /** Whether the server is known to take SAVEPOINT within an XA branch. */
    public boolean hasSavepointsInXa() {
        return false;
    }

    /** Whether a failed statement has aborted the transaction, although a commit would report success. It sends nothing. */
    public boolean isAborted(Connection connection) throws SQLException {
        return false;
    }

    /** Ends the physical connection behind a pool's handle, so that the server rolls its transaction back. */
    public void abort(Connection connection) throws SQLException {
        connection.unwrap(Connection.class).abort(Runnable::run);
    }

    /**
     * Whether the connection belongs to a driver. Drivers are optional, so the class comes from a supplier, and the answer
     * is false if it cannot be loaded.
     */
    protected static boolean unwrapsTo(Connection connection, Supplier<Class<?>> driverClass) throws SQLException {
        try {
            return connection.isWrapperFor(driverClass.get());
        } catch (NoClassDefFoundError absent) {
            return false;
        }
    }
}
