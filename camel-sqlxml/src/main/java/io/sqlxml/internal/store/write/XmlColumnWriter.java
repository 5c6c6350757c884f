package io.sqlxml.internal.store.write;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.ConcurrentChangeException;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import io.sqlxml.internal.store.index.KeyColumns;
import io.sqlxml.internal.store.select.CheckConstraint;
import io.sqlxml.internal.store.table.DerivedDataMaintainer;
import io.sqlxml.internal.store.table.PromotedColumn;
import io.sqlxml.internal.store.table.StoredRow;
import io.sqlxml.internal.store.table.XmlColumn;
import io.sqlxml.internal.store.table.XmlStore;
import io.sqlxml.internal.store.tree.TreeWriter;
import io.sqlxml.internal.store.xquery.SqlBindings;
import io.sqlxml.internal.store.xquery.XmlDml;
import io.sqlxml.internal.store.xquery.XmlValue;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Performs the put, modify and delete actions of one {@code sqlxml:store} endpoint. Each locks its row, and changes the
 * row and all its derived data in one transaction. Thread-safe.
 */
public final class XmlColumnWriter {
    private static final String KEY_HEADER = "CamelSqlXmlKey";

    /**
     * The result of a write.
     *
     * @param generatedKey the primary key if the database generated it, otherwise null
     */
    public record Result(@Nullable Object generatedKey, long nodeRowsChanged) {}

    private record ModifiedRow(List<Object> key, String text) {}

    @FunctionalInterface
    private interface RowWrite {
        Result run(Session session, WritableTable target, List<Object> key) throws SQLException;
    }

    private final XmlStore store;
    private final TableName table;
    private final XmlStore.BindingCache<WritableTable> bindingCache;

    /** @param columns the other columns, which are filled from headers of the same names */
    public XmlColumnWriter(
            XmlStore store, TableName table, @Nullable String column, List<String> columns, boolean deleting) {
        this.store = store;
        this.table = table;
        bindingCache = new XmlStore.BindingCache<>(
                session -> WritableTable.bind(session, store, table, column, columns, deleting));
    }

    /**
     * Runs a write in a transaction. It is passed the key header, converted to the column's type. If the header is
     * missing and {@code mayGenerate} is true, it is passed an empty list and the database generates the key.
     */
    private Result write(Function<String, @Nullable Object> headers, boolean mayGenerate, RowWrite write) {
        return store.transact("Table " + table + " could not be written", bindingCache, session -> {
            WritableTable target = bindingCache.get(session);
            Column column = target.key();
            Object key = target.convert(headers.apply(KEY_HEADER), column);
            if (key == null && !(mayGenerate && (column.identity() || column.defaultSql() != null))) {
                throw Failure.data("The message gives no value for the primary key " + column.name() + " of table "
                                + target.name() + (mayGenerate ? ", and the database generates none" : "")
                                + ". Set the header " + KEY_HEADER + ".")
                        .inTable(target.name())
                        .inColumn(column.name());
            }
            DefinitionCatalog definitions = target.table().definitions();
            definitions.awaitSchemaChange(session, target.name());
            if (target.maintainer().isPresent()) {
                target.maintainer().get().catchUp(session);
            }
            Result result = write.run(session, target, Stream.ofNullable(key).toList());
            if (definitions.exists()) {
                definitions.requireUnchanged(session);
            }
            return result;
        });
    }

    /** Inserts the row, or updates the one that has the key. */
    public Result put(String text, Function<String, @Nullable Object> headers) {
        AtomicBoolean lostRace = new AtomicBoolean();
        return write(headers, true, (session, target, given) -> {
            XmlValue value = requireNonNull(target.xml()).parseAndValidate(text, store);
            Map<Column, @Nullable Object> values = values(session, target, given, value, headers);
            Optional<StoredRow> row =
                    given.isEmpty() ? Optional.empty() : target.table().lock(session, given, List.of());
            if (row.isPresent()) {
                return update(session, target, row.get().key(), values, value);
            }
            given.forEach(key -> values.put(target.key(), key));
            String insert = Statements.insert(
                    target.table().table().sql(),
                    values.keySet().stream().map(Column::sql).toList());
            if (given.isEmpty()) {
                Object key = session.dialect()
                        .storeSql()
                        .insertForKey(session, insert, new ArrayList<>(values.values()), target.key());
                if (key == null) {
                    throw Failure.database(
                            "The database did not tell the key of the new row. Set the header " + KEY_HEADER + ".");
                }
                return new Result(key, afterWrite(session, target, List.of(key), values, value));
            }
            try {
                Statements.update(session, insert, new ArrayList<>(values.values()));
            } catch (SQLException e) {
                if (session.dialect().errorKind(e) == SqlErrorKind.DUPLICATE_KEY && !lostRace.getAndSet(true)) {
                    throw new ConcurrentChangeException("The row was inserted");
                }
                throw e;
            }
            // Read a text key back, since the database may store it differently, as when it pads a CHAR column.
            List<Object> key = target.maintainer().isEmpty() || !(given.get(0) instanceof String)
                    ? given
                    : target.table()
                            .lock(session, given, List.of())
                            .orElseThrow()
                            .key();
            return new Result(null, afterWrite(session, target, key, values, value));
        });
    }

    /** Runs a statement of XML DML on the row that has the key. The names tell a missing header from a null one. */
    public Result modify(String statement, Function<String, @Nullable Object> headers, Set<String> headerNames) {
        return write(headers, false, (session, target, key) -> {
            XmlColumn xml = requireNonNull(target.xml());
            if (session.dialect().storeSql().hasXmlMethods()) {
                return modifyOnServer(session, target, key, statement, headers);
            }
            ModifiedRow row =
                    modifiedRow(session, target, key, XmlDml.compile(statement, store.engine()), headers, headerNames);
            XmlValue after = xml.parseAndValidate(row.text, store);
            return update(session, target, row.key, values(session, target, key, after, headers), after);
        });
    }

    /** Locks the row and applies the statement to its value. The old value can be collected once this returns. */
    private static ModifiedRow modifiedRow(
            Session session,
            WritableTable target,
            List<Object> key,
            XmlDml dml,
            Function<String, @Nullable Object> headers,
            Set<String> headerNames)
            throws SQLException {
        XmlColumn xml = requireNonNull(target.xml());
        List<Column> reads = Stream.concat(
                        Stream.of(xml.column()), dml.columns().stream().map(target.table()::namedInQuery))
                .toList();
        StoredRow row = target.table().lock(session, key, reads).orElseThrow(() -> noRow(target, key));
        XmlValue before = row.xml(xml.column());
        if (before == null) {
            throw Failure.data("modify() cannot be called on a NULL value, which column " + target.name() + "."
                            + xml.column().name() + " has for the key " + Failure.quote(key.get(0))
                            + ". Put a value first.")
                    .inTable(target.name())
                    .inColumn(xml.column().name());
        }
        return new ModifiedRow(
                row.key(), TreeWriter.write(dml.apply(before, SqlBindings.of(row::column, headers), headerNames)));
    }

    /**
     * Calls SQL Server's own {@code modify()}. That accepts only a string literal, so the statement is escaped and
     * embedded in the SQL instead of being bound as a parameter.
     */
    private static Result modifyOnServer(
            Session session,
            WritableTable target,
            List<Object> key,
            String statement,
            Function<String, @Nullable Object> headers)
            throws SQLException {
        Map<Column, @Nullable Object> others = target.otherValues(session, headers);
        String sql = "UPDATE " + target.table().table().sql() + " SET "
                + requireNonNull(target.xml()).column().sql() + ".modify(N'"
                + statement.replace("'", "''") + "')"
                + others.keySet().stream()
                        .map(column -> ", " + column.sql() + " = ?")
                        .collect(Collectors.joining())
                + target.table().keys().whereKey();
        if (Statements.update(session, sql, KeyColumns.plus(new ArrayList<>(others.values()), key.get(0))) == 0) {
            throw noRow(target, key);
        }
        return new Result(null, 0);
    }

    private static Failure noRow(WritableTable target, List<Object> key) {
        return Failure.data("Table " + target.name() + " has no row with the key " + Failure.quote(key.get(0))
                        + " to modify. Put it first.")
                .inTable(target.name());
    }

    /** Deletes the row that has the key, if there is one. */
    public Result delete(Function<String, @Nullable Object> headers) {
        return write(headers, false, (session, target, key) -> {
            int deleted = Statements.update(
                    session,
                    "DELETE FROM " + target.table().table().sql()
                            + target.table().keys().whereKey(),
                    key);
            return new Result(
                    null,
                    deleted == 0 || target.maintainer().isEmpty()
                            ? 0
                            : target.maintainer().get().afterDelete(session, key));
        });
    }

    /**
     * Returns the column values to write. A promoted column that depends only on this XML is included, so that it is
     * set by the same statement and can be declared NOT NULL.
     */
    private static Map<Column, @Nullable Object> values(
            Session session,
            WritableTable target,
            List<Object> key,
            XmlValue value,
            Function<String, @Nullable Object> headers)
            throws SQLException {
        Column column = requireNonNull(target.xml()).column();
        String text = TreeWriter.write(value.nodes());
        target.table().store().checkLength(text);
        Map<Column, @Nullable Object> values = target.otherValues(session, headers);
        values.put(column, text);
        StoredRow row = new StoredRow(target.table(), key);
        row.set(column, text, value);
        for (PromotedColumn promotedColumn :
                target.maintainer().map(DerivedDataMaintainer::promotedColumns).orElse(List.of())) {
            if (promotedColumn.source().equals(column) && promotedColumn.isSelfContained()) {
                values.put(promotedColumn.column(), promotedColumn.valueFor(row));
            }
        }
        return values;
    }

    private static Result update(
            Session session,
            WritableTable target,
            List<Object> key,
            Map<Column, @Nullable Object> values,
            XmlValue value)
            throws SQLException {
        Statements.update(
                session,
                target.table().update(values.keySet()),
                KeyColumns.plus(new ArrayList<>(values.values()), key.get(0)));
        return new Result(null, afterWrite(session, target, key, values, value));
    }

    /**
     * Updates the derived data of a row just written and checks its constraints. Returns the number of node rows
     * changed.
     */
    private static long afterWrite(
            Session session,
            WritableTable target,
            List<Object> key,
            Map<Column, @Nullable Object> values,
            XmlValue value)
            throws SQLException {
        Column column = requireNonNull(target.xml()).column();
        long changed = target.maintainer().isEmpty()
                ? 0
                : target.maintainer()
                        .get()
                        .afterWrite(session, key, column, (String) requireNonNull(values.get(column)), value);
        for (CheckConstraint constraint : target.constraints()) {
            constraint.check(session, key);
        }
        return changed;
    }
}
