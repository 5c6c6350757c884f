package io.sqlxml.internal.bcp;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.ReadCache;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.tsql.run.ActiveStatements;
import io.sqlxml.internal.tsql.run.Demand;
import io.sqlxml.internal.tsql.run.QueryExecution;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.tsql.translate.PlanCache;
import io.sqlxml.internal.tsql.translate.QueryPlan;
import io.sqlxml.internal.tsql.translate.ResultColumn;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Values;
import java.io.ByteArrayOutputStream;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Exports a table or a query's result as a bcp data file, like {@code bcp out} and {@code bcp queryout}. This class is
 * thread-safe.
 */
public final class BcpExporter {
    /**
     * The options of an export.
     *
     * @param split whether the records are delivered one by one, so that one which cannot be written fails alone
     */
    public record Settings(FormatSource formats, RecordRange range, Limits limits, TempFolder folder, boolean split) {}

    /** The query of a whole table, and its columns as the catalog describes them. */
    private record TableExport(QueryPlan plan, List<Column> columns) {}

    private final Settings settings;
    private final @Nullable TableName table;
    private final boolean locks;
    private final ActiveStatements activeStatements = new ActiveStatements();
    private final @Nullable PlanCache query;
    private final ReadCache<AtomicReference<TableExport>> tableExport = new ReadCache<>(AtomicReference::new);

    public BcpExporter(TableName table, Settings settings) {
        this.table = table;
        locks = false;
        query = null;
        this.settings = settings;
    }

    public BcpExporter(SelectStatement query, Settings settings) {
        if (query.query().forXml() != null) {
            throw Failure.definition(
                    "The query of bcpOut cannot have FOR XML. Remove the clause, or use sqlxml:query.");
        }
        this.table = null;
        locks = !query.locks().isEmpty();
        this.settings = settings;
        this.query = new PlanCache(query);
    }

    /** Writes no more records than are demanded, as the first statement of the session. The caller closes the file. */
    public DataFile run(
            Session session,
            Arguments arguments,
            Demand demand,
            DataFile.Retention retention,
            BadRecordCounter badRecords) {
        if (locks) {
            QueryExecution.prepareToLock(session);
        }
        long wanted = demand.items();
        // Rows before the range, and those that are rejected, are read besides the wanted ones.
        long rows = (long) ((double) wanted + Math.max(0, settings.range.first() - 1) + badRecords.allowance());
        return usePlan(session, arguments, (plan, tableColumns) -> {
            if (!plan.subqueries().isEmpty()) {
                throw Failure.definition(
                        "The query of bcpOut cannot have a FOR XML subquery. Use the database's own aggregate of strings.");
            }
            long last =
                    Math.min(settings.range.last(), plan.top() == null ? Long.MAX_VALUE : arguments.count(plan.top()));
            DataFile file = new DataFile(settings.folder, retention);
            try {
                new QueryExecution(session, arguments, settings.limits, settings.folder, activeStatements)
                        .read(plan, new Demand(rows, demand.allowsFewer()), types -> {
                            List<Column> columns = tableColumns != null ? tableColumns : columnsOf(plan, types);
                            RecordWriter records = new RecordWriter(columns, session.dialect(), file, badRecords);
                            return new QueryExecution.RowHandler(
                                    row -> last > 0 && records.add(row) < last && file.count() < wanted, () -> {});
                        });
                return file;
            } catch (RuntimeException e) {
                file.close();
                throw e;
            }
        });
    }

    /**
     * Calls {@code work} with the plan, and with the table's columns unless a query is exported. The layout of a file follows
     * the sizes and the nullability of the columns, which a result does not tell, so the tables are compared first.
     */
    private DataFile usePlan(
            Session session, Arguments arguments, BiFunction<QueryPlan, @Nullable List<Column>, DataFile> work) {
        if (query != null) {
            return query.use(session, arguments, plan -> {
                session.requireCurrentTypes();
                return work.apply(plan, null);
            });
        }
        return tableExport.use(session, known -> {
            session.requireCurrentTypes();
            TableExport export = known.get();
            if (export == null) {
                export = selectAll(session, requireNonNull(table));
                known.set(export);
            }
            return work.apply(export.plan, export.columns);
        });
    }

    private static TableExport selectAll(Session session, TableName name) {
        try {
            Table table = new Catalog(session).table(name);
            String sql = "SELECT " + list(table.columns()) + " FROM "
                    + (name.schema() == null ? "" : bracket(table.schema()) + ".") + bracket(table.name())
                    + (table.primaryKey().isEmpty() ? "" : " ORDER BY " + list(table.primaryKey()));
            return new TableExport(QueryPlan.of(SelectStatement.parse(sql), session, Arguments.NONE), table.columns());
        } catch (SQLException e) {
            throw session.dialect().failure("Table " + name + " could not be looked up", e);
        }
    }

    private static String list(List<Column> columns) {
        return columns.stream().map(column -> bracket(column.name())).collect(Collectors.joining(", "));
    }

    private static String bracket(String name) {
        return "[" + name.replace("]", "]]") + "]";
    }

    private static List<Column> columnsOf(QueryPlan plan, List<ColumnType> types) {
        plan.checkColumnCount(types.size());
        List<Column> columns = new ArrayList<>();
        for (ResultColumn column : plan.columns()) {
            String name = Objects.requireNonNullElse(column.name(), "(column " + (columns.size() + 1) + ")");
            columns.add(new Column(name, name, types.get(columns.size()), column.nullable(), null, false, false));
        }
        return columns;
    }

    /** Cancels the runs in progress. */
    public void stop() {
        activeStatements.stop();
    }

    /** Writes the rows of one result to the data file as records. */
    private final class RecordWriter {
        private final List<String> names;
        private final DataFile file;
        private final BadRecordCounter badRecords;
        private final FieldWriter[] writers;

        /** For each field, the position of its value in a row, or -1 if it has no column. */
        private final int[] sources;

        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        private long number;

        RecordWriter(List<Column> columns, Dialect dialect, DataFile file, BadRecordCounter badRecords) {
            this.file = file;
            this.badRecords = badRecords;
            names = columns.stream().map(Column::name).toList();
            BcpFormat format = settings.formats.formatFor(columns);
            int[] matches = format.match(names, dialect, table != null ? "table " + table : "the result");
            writers = format.fields.stream()
                    .map(field -> new FieldWriter(field, settings.limits))
                    .toArray(FieldWriter[]::new);
            sources = new int[writers.length];
            Arrays.fill(sources, -1);
            for (int i = 0; i < matches.length; i++) {
                FormatColumn column = format.columns.get(i);
                sources[column.field()] = matches[i];
                writers[column.field()] =
                        new FieldWriter(format, column, columns.get(matches[i]).type(), settings.limits);
            }
            file.describe(format, matches, names);
        }

        /** Writes the row unless it is before the range or is rejected, and returns its number, counted from 1. */
        long add(ResultRow row) {
            if (++number < settings.range.first()) {
                return number;
            }
            bytes.reset();
            for (int i = 0; i < writers.length; i++) {
                try {
                    write(row, i);
                } catch (Failure failure) {
                    reject(failure.atPath("record " + number + ", field " + writers[i].field.id), row);
                    return number;
                }
            }
            file.add(bytes.toByteArray(), row::get);
            return number;
        }

        private void reject(Failure failure, ResultRow row) {
            try {
                badRecords.skip(failure);
            } catch (Failure tooMany) {
                if (!settings.split || tooMany.kind() != Failure.Kind.DATA) {
                    throw tooMany;
                }
                file.addFaulty(tooMany, row::get);
            }
        }

        private void write(ResultRow row, int field) {
            Object value = sources[field] < 0 ? null : row.get(sources[field]);
            try {
                writers[field].write(value, bytes);
            } catch (BadValueException bad) {
                String name = names.get(sources[field]);
                String shown = value == null
                        ? "NULL"
                        : Failure.quote(value instanceof byte[] binary ? binary.length + " bytes" : Values.text(value));
                throw Failure.data("The field needs " + bad.expected() + " but column " + name + " has " + shown + ". "
                                + bad.remedy())
                        .inColumn(name);
            }
        }
    }
}
