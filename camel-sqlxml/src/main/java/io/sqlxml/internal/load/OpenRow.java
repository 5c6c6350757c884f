package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.CharSlice;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.buffer.PendingKey;
import io.sqlxml.internal.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/**
 * A row that is still being filled, because its element has not ended.
 *
 * <p>A column takes the first of these that exists: a constant from the option {@code set} or from
 * {@code sql:limit-value}; the value of its own node; a key inherited from the enclosing row; a key or overflow offered
 * from inside the element.
 */
final class OpenRow {
    /** Marks a column that was offered two different values. */
    private static final Object CONFLICT = new Object();

    private final @Nullable OpenRow outer;
    private final LoadContext context;
    private final RowPlan plan;
    private final TargetTable target;
    private final BufferedRow row;
    private final @Nullable Object[] values;
    private final @Nullable Object @Nullable [] fixed;
    private @Nullable Object @Nullable [] offered;

    /** For each column, the pending key given to inner rows that ended before the column had its value. */
    private PendingKey.@Nullable Late @Nullable [] pendingKeys;

    /** The document's value for the identity column, which is not stored when {@code keepIdentity=false}. */
    private @Nullable Object droppedIdentity;

    /** For each column that several nodes can fill, the path of the one that has filled it. */
    private @Nullable String @Nullable [] fillers;

    private boolean closed;

    private OpenRow(LoadContext context, RowPlan plan, @Nullable OpenRow outer, long position) {
        this.context = context;
        this.plan = plan;
        this.outer = outer;
        target = context.targets[plan.table];
        row = context.writer.open(target, position, plan.origin);
        values = row.values;
        fixed = context.setValuesOf(plan.table);
    }

    /** Opens the rows of a node, and returns the innermost. For a node without rows, that is the enclosing one. */
    static OpenRow openAll(LoadContext context, NodePlan node, @Nullable OpenRow enclosing, XmlReader xml) {
        OpenRow innermost = enclosing;
        for (RowPlan row : node.rows()) {
            innermost = new OpenRow(context, row, innermost, context.entries.positionOf(xml.line()));
        }
        return requireNonNull(innermost);
    }

    /** Closes the rows that {@link #openAll} has opened for the node, of which this is the innermost. */
    void closeAll(NodePlan node) {
        OpenRow record = this;
        for (int i = 0; i < node.rows().length; i++) {
            requireNonNull(record).close();
            record = record.outer;
        }
    }

    boolean isFilled(ColumnConverter converter) {
        return values[converter.position] != null;
    }

    /** The fast path, for a plain number that needs no special handling. If it returns false, call {@link #fill}. */
    boolean tryFillNumber(ColumnConverter converter, CharSlice text) {
        int column = converter.position;
        if (values[column] != null
                || pendingKeys != null
                || (!context.planCheck.areTypesChecked() && !text.isCanonicalNumber())
                || (isIdentity(column) && !context.settings.keepIdentity())) {
            return false;
        }
        values[column] = converter.plainNumber(text);
        return values[column] != null;
    }

    /** Fills a column with a node's text. Null stands for {@code xsi:nil}. */
    void fill(ColumnConverter converter, @Nullable String text) {
        int column = converter.position;
        if (column == target.identity && !context.settings.keepIdentity()) {
            dropIdentity(converter, text);
            return;
        } else if (isIdentity(column) && !context.settings.keepIdentity()) {
            return;
        }
        Object value = text == null ? RowValues.NULL : convert(converter, text);
        if (values[column] != null) {
            throw secondValueFailure(column, text);
        }
        if (value == RowValues.NULL && isIdentity(column)) {
            return;
        }
        values[column] = value;
        if (pendingKeys != null && pendingKeys[column] != null) {
            arrivedLate(pendingKeys, column);
        }
    }

    /** Notes the path of a node that is about to fill a shared column, unless another has done so. */
    void noteFiller(ColumnConverter converter, String path) {
        if (fillers == null) {
            fillers = new String[values.length];
        }
        if (values[converter.position] == null) {
            fillers[converter.position] = path;
        }
    }

    private boolean isIdentity(int column) {
        return column == target.identity
                || (target.hasOtherIdentities && target.columns.get(column).identity());
    }

    private void dropIdentity(ColumnConverter converter, @Nullable String text) {
        if (droppedIdentity != null && !(droppedIdentity instanceof PendingKey)) {
            throw secondValueFailure(converter.position, text);
        }
        Object key = text == null || text.isBlank()
                ? null
                : converter.withoutPrefix(text).trim();
        if (droppedIdentity instanceof PendingKey.Late late) {
            late.resolve(key);
        }
        droppedIdentity = key;
    }

    /**
     * Converts the text, or returns null if it fails to convert but equals the enclosing row's dropped identity value.
     * A document may use keys such as "C1" where the database generates numbers, and the generated key then replaces
     * the reference too.
     */
    private @Nullable Object convert(ColumnConverter converter, String text) {
        try {
            return converter.convert(text, context.planCheck);
        } catch (Failure badValue) {
            RowPlan.KeyCopy copy = inheritedInto(converter.position);
            if (copy != null
                    && outer != null
                    && converter.withoutPrefix(text).trim().equals(outer.droppedIdentity)
                    && copy.from == outer.target.identity) {
                return null;
            }
            throw badValue;
        }
    }

    private void arrivedLate(PendingKey.@Nullable Late[] pending, int column) {
        if (context.settings.lateKeys() == LateKeys.FAIL) {
            throw failure(
                    column,
                    "is a key that arrives after rows that need it, which lateKeys=fail forbids."
                            + " Put it before them, or use lateKeys=resolve.");
        }
        if (context.settings.lateKeys() == LateKeys.NULL) {
            requireNonNull(pending[column]).resolve(null);
            pending[column] = null;
        }
    }

    /** Offers a value that the column takes only if nothing else fills it. */
    void offer(int column, Object value) {
        if (offered == null) {
            offered = new Object[values.length];
        }
        offered[column] = offered[column] == null || offered[column].equals(value) ? value : CONFLICT;
    }

    /**
     * Returns the value that a related row copies from this column: the value itself, a {@link PendingKey} if it is not
     * known yet, or null if the column stays unfilled.
     */
    private @Nullable Object keyValue(int column) {
        boolean generated = column == target.identity && !context.settings.keepIdentity();
        if (!closed
                && values[column] == null
                && !generated
                && plan.lateColumns.get(column)
                && fixedValue(column) == null) {
            if (pendingKeys == null) {
                pendingKeys = new PendingKey.Late[values.length];
            }
            if (pendingKeys[column] == null) {
                pendingKeys[column] = new PendingKey.Late();
            }
            return pendingKeys[column];
        }
        Object value = closed ? values[column] : currentValue(column, inheritedInto(column));
        if (value == null && column != target.identity && isIdentity(column)) {
            throw failure(
                    column,
                    "is a second identity column whose key other rows need, and only one generated key"
                            + " of a table can be passed on. Give its value in the document.");
        }
        if (value != null || column != target.identity) {
            return value;
        }
        if (generated && droppedIdentity == null && !closed && plan.lateColumns.get(column)) {
            droppedIdentity = new PendingKey.Late();
        }
        return context.writer.generatedKey(row, droppedIdentity);
    }

    private RowPlan.@Nullable KeyCopy inheritedInto(int column) {
        for (RowPlan.KeyCopy copy : plan.inherited) {
            if (copy.to == column) {
                return copy;
            }
        }
        return null;
    }

    private @Nullable Object fixedValue(int column) {
        if (fixed != null && fixed[column] != null) {
            return fixed[column];
        }
        return column == plan.limitColumn && plan.limitValue != RowValues.NULL ? plan.limitValue : null;
    }

    /** Returns the value that the column would have if the element ended now. */
    private @Nullable Object currentValue(int column, RowPlan.@Nullable KeyCopy inherited) {
        Object own = values[column];
        Object other = fixedValue(column);
        if (other != null || (own != null && context.settings.keepIdentity())) {
            return other != null ? other : own;
        }
        if (inherited != null && outer != null && (own == null || inherited.carriesGenerated)) {
            other = outer.copy(inherited, target);
        }
        if (other == null && offered != null) {
            other = offered[column];
        }
        if (own != null) {
            return other instanceof PendingKey ? new PendingKey.Given(own, other) : own;
        }
        if (other == CONFLICT) {
            throw failure(column, "gets different values from two elements inside one record. Keep one of them.");
        }
        return other == null && column == plan.limitColumn ? RowValues.NULL : other;
    }

    private @Nullable Object copy(RowPlan.KeyCopy copy, TargetTable into) {
        Object value = keyValue(copy.from);
        if (value == null || !copy.converts || value instanceof PendingKey) {
            return value;
        }
        if (value instanceof String) {
            context.planCheck.checkTypes();
        }
        return into.adapt(copy.to, value);
    }

    private void close() {
        if (fixed != null || offered != null || plan.limitColumn >= 0) {
            for (int column = 0; column < values.length; column++) {
                values[column] = currentValue(column, inheritedInto(column));
            }
        } else {
            for (RowPlan.KeyCopy copy : plan.inherited) {
                values[copy.to] = currentValue(copy.to, copy);
            }
        }
        closed = true;
        if (droppedIdentity instanceof PendingKey.Late unresolved) {
            unresolved.resolve(null);
        }
        for (int column = 0; pendingKeys != null && column < values.length; column++) {
            if (pendingKeys[column] != null) {
                pendingKeys[column].resolve(keyValue(column));
            }
        }
        for (RowPlan.KeyCopy copy : plan.offered) {
            Object key = outer == null ? null : copy(copy, outer.target);
            if (outer != null && key != null) {
                outer.offer(copy.to, key);
            }
        }
        context.writer.close(row);
    }

    private Failure secondValueFailure(int column, @Nullable String text) {
        String first = fillers == null ? null : fillers[column];
        return failure(
                column,
                "gets a second value in one record, " + (text == null ? "nil" : Failure.quote(text))
                        + (first == null
                                ? ". Remove it, or give"
                                : ". The first came from " + first + ". Give each node its own sql:field, or give")
                        + " a repeating element a relation and a relationship of its own.");
    }

    private Failure failure(int column, String what) {
        String name = target.columns.get(column).name();
        return Failure.data("Column " + target.table.name() + "." + name + " " + what)
                .inTable(target.table.name())
                .inColumn(name);
    }
}
