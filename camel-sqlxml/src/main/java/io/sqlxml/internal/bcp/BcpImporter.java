package io.sqlxml.internal.bcp;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.write.LoadExecutor;
import io.sqlxml.internal.write.LoadRequest;
import io.sqlxml.internal.write.RowWriter;
import io.sqlxml.internal.write.WriteResult;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.plan.BoundInput;
import io.sqlxml.internal.write.plan.WritePlan;
import io.sqlxml.internal.write.plan.WriteSettings;
import io.sqlxml.internal.xml.Markup;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Loads bcp data files into one table, like {@code bcp in} and BULK INSERT. It splits a file into records, converts
 * their fields, and passes each record to a {@link RowWriter} as one row. This class is thread-safe.
 */
public final class BcpImporter {
    /**
     * The format, matched to the table. {@code columns} lists the format's columns that are stored, in the same order
     * as the leading columns of the target table.
     */
    private record TableBinding(WritePlan plan, BcpFormat format, List<FormatColumn> columns, Dialect dialect)
            implements BoundInput {
        @Override
        public Failure withPosition(Failure failure, long position, int origin) {
            int column = plan.targets().get(0).columns.stream()
                    .map(Column::name)
                    .toList()
                    .indexOf(Objects.requireNonNullElse(failure.column(), ""));
            return failure.atPath("record " + position
                    + (column < 0 || column >= columns.size()
                            ? ""
                            : ", field " + format.fields.get(columns.get(column).field()).id));
        }
    }

    private final FormatSource formats;
    private final TableName tableName;
    private final RecordRange range;
    private final DatePatterns dates;
    private final boolean keepIdentity;
    private final LoadExecutor<TableBinding> executor;

    public BcpImporter(
            FormatSource formats,
            TableName table,
            RecordRange range,
            DatePatterns dates,
            boolean keepIdentity,
            Database database,
            WriteSettings settings) {
        this.formats = formats;
        this.tableName = table;
        this.range = range;
        this.dates = dates;
        this.keepIdentity = keepIdentity;
        executor = new LoadExecutor<>(database, settings, this::bind);
    }

    private TableBinding bind(Session session) throws SQLException {
        Catalog catalog = new Catalog(session);
        Table table = catalog.table(tableName);
        BcpFormat format = formats.formatFor(table.columns());
        int[] matches = format.match(
                table.columns().stream().map(Column::name).toList(), session.dialect(), "table " + table.name());
        List<FormatColumn> stored = new ArrayList<>();
        List<Column> filled = new ArrayList<>();
        for (FormatColumn column : format.columnsInFieldOrder()) {
            Column into = table.columns().get(matches[format.columns.indexOf(column)]);
            if (filled.contains(into)) {
                throw BcpFormat.duplicateName(column).inTable(table.name()).inColumn(into.name());
            }
            if (!into.computed() && (keepIdentity || !into.identity())) {
                stored.add(column);
                filled.add(into);
            }
        }
        if (filled.isEmpty()) {
            table.columns().stream().filter(Column::identity).forEach(filled::add);
        }
        return new TableBinding(
                new WritePlan(session, catalog, List.of(new TargetTable.TableSpec(table, filled, null)), List.of()),
                format,
                stored,
                session.dialect());
    }

    public WriteResult load(LoadRequest request) {
        return executor.load(request, (binding, writer) -> {
            // The layout of the file, and the meaning of each field, may follow from the columns.
            writer.planCheck().checkTypes();
            try {
                new FileLoad(binding, writer, request.input()).run();
            } catch (Failure failure) {
                // The file may be correct, and the format generated from a table that has since changed.
                if (failure.kind() == Failure.Kind.DATA && failure.getCause() == null) {
                    writer.planCheck().checkTables();
                }
                throw failure;
            }
        });
    }

    private final class FileLoad {
        private final RowWriter writer;
        private final TargetTable target;
        private final Limits limits;
        private final RecordCursor cursor;
        private final RecordSplitter splitter;
        private final ColumnReader[] readers;
        private final ColumnType[] types;
        private final Dialect dialect;

        FileLoad(TableBinding binding, RowWriter writer, Input input) {
            this.writer = writer;
            target = binding.plan.targets().get(0);
            dialect = binding.dialect;
            limits = input.limits();
            cursor = new RecordCursor(binding.format, input, range, dates);
            splitter = cursor.splitter;
            types = target.columns.stream().map(Column::type).toArray(ColumnType[]::new);
            readers = new ColumnReader[binding.columns.size()];
            Arrays.setAll(readers, i -> cursor.reader(binding.columns.get(i), types[i]));
        }

        void run() throws SQLException {
            @Nullable Object[] values = new Object[readers.length];
            while (cursor.advance()) {
                if (writer.wantsSource()) {
                    writer.addSource(splitter.copyOfRecord());
                }
                if (!writer.isRecordCommitted() && convert(values)) {
                    BufferedRow row = writer.open(target, splitter.record(), 0);
                    System.arraycopy(values, 0, row.values, 0, values.length);
                    writer.close(row);
                }
                // Long values must not stay on the heap while the writer reads its own copy of them.
                Arrays.fill(values, null);
                writer.endRecord();
            }
        }

        /**
         * Converts the current record into {@code values}, and returns false if it is rejected. A NULL leaves its
         * column unset, and the row writer then applies {@code keepNulls}.
         */
        private boolean convert(@Nullable Object[] values) {
            try {
                splitter.checkFields();
                for (int i = 0; i < readers.length; i++) {
                    Object value = readers[i].read();
                    values[i] = value == null ? null : store(value, i);
                }
                cursor.accepted();
                return true;
            } catch (Failure failure) {
                writer.planCheck().checkTables();
                writer.reject(failure);
                return false;
            }
        }

        private @Nullable Object store(Object value, int index) {
            ColumnReader reader = readers[index];
            ColumnType type = types[index];
            try {
                boolean isOfKind = reader.type.kind() == type.kind()
                        || (reader.type.kind() == ValueKind.TEXT && value instanceof Number);
                Object converted = isOfKind ? value : toOtherKind(value, reader, type);
                if (converted == null) {
                    return null;
                }
                return Values.fit(converted, type);
            } catch (BadValueException bad) {
                throw reader.explain(bad.inColumn(
                        target.table.name(), target.columns.get(index).name(), reader.shown()));
            }
        }

        private @Nullable Object toOtherKind(Object value, ColumnReader reader, ColumnType type) {
            if (value instanceof UUID && dialect.standsForUuid(type)) {
                return value.toString();
            }
            if (value instanceof byte[] bytes) {
                // Where the database has no xml type, documents are kept in unbounded text.
                if (type.kind() == ValueKind.XML
                        || (type.kind() == ValueKind.TEXT && type.size() == 0 && Markup.looksLikeXml(bytes))) {
                    return BcpConversions.document(bytes, limits);
                }
                if (reader.column.type() == null) {
                    return CharacterValues.parse(reader.asText(bytes), type.kind(), dates);
                }
            } else if (value instanceof String text) {
                return type.kind() == ValueKind.XML
                        ? Markup.withoutDeclaration(text.startsWith("\uFEFF") ? text.substring(1) : text)
                        : CharacterValues.parse(text, type.kind(), dates);
            }
            return BcpConversions.convert(value, reader.type, type.kind());
        }
    }
}
