package io.sqlxml.internal.tsql.run;

import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.syntax.Sql.BoundValue;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.tsql.translate.TypeRules;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The text of a {@link PreparedStatement}, with the values for its question marks. A list parameter is expanded to one
 * question mark for each item.
 */
public final class BoundSql {
    private final StringBuilder text = new StringBuilder();
    private final List<BoundValue> values = new ArrayList<>();
    private boolean normalized;

    public BoundSql(Sql sql, Arguments arguments) {
        for (Object part : sql.parts()) {
            if (part instanceof Sql.ParameterSlot slot) {
                add(slot, arguments.value(slot.parameter()));
            } else if (part instanceof BoundValue value) {
                add(value);
            } else if (part instanceof Sql.LockSlot slot) {
                text.append(slot.unlocked());
            } else {
                text.append((String) part);
            }
        }
    }

    private void add(Sql.ParameterSlot slot, @Nullable Object argument) {
        List<?> items = argument instanceof List<?> list ? list : Collections.singletonList(argument);
        if (items.isEmpty()) {
            if (slot.whenEmpty() == null) {
                throw Failure.data("The list " + slot.parameter() + " is empty. Give it at least one value.");
            }
            text.append(slot.whenEmpty());
        }
        for (int i = 0; i < items.size(); i++) {
            Object item = items.get(i);
            ValueKind own = item == null ? ValueKind.TEXT : TypeRules.of(item).kind();
            ValueKind kind = slot.kind() == null || !TypeRules.needsConverting(own, slot.kind()) ? own : slot.kind();
            text.append(i > 0 ? ", " : "");
            Object value = kind == own ? item : Arguments.convert(slot.parameter(), item, kind);
            normalized |= kind != own
                    && item instanceof String written
                    && (value == null || !Values.text(value).equals(written));
            add(new BoundValue(value, kind));
        }
    }

    private void add(BoundValue value) {
        text.append('?');
        values.add(value);
    }

    /** Whether a parameter's text has been converted to a value that prints otherwise, as 007 is to 7. */
    boolean hasNormalizedValue() {
        return normalized;
    }

    /** Whether a value is text or NULL, whose type the server may infer from the column. */
    public boolean hasUntypedValue() {
        return values.stream().anyMatch(bound -> bound.value() == null || bound.value() instanceof String);
    }

    public String text() {
        return text.toString();
    }

    /** Sets the values on a statement that was prepared from {@link #text}. */
    public void bind(PreparedStatement statement, Dialect dialect) throws SQLException {
        for (int i = 0; i < values.size(); i++) {
            dialect.bind(statement, i + 1, values.get(i).value(), values.get(i).kind());
        }
    }
}
