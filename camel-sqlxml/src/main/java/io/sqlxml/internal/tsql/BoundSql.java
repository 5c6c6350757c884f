package io.sqlxml.internal.tsql;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Dialect;
import io.sqlxml.internal.tsql.Sql.Value;
import io.sqlxml.internal.value.Kind;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** SQL with a question mark for each value, and those values. */
public final class BoundSql {
    private final StringBuilder text = new StringBuilder();
    private final List<Value> values = new ArrayList<>();

    public BoundSql(Sql sql, Arguments arguments) {
        for (Object part : sql.parts()) {
            if (part instanceof Sql.Slot slot) {
                add(slot, arguments.value(slot.parameter()));
            } else if (part instanceof Value value) {
                add(value);
            } else {
                text.append((String) part);
            }
        }
    }

    private void add(Sql.Slot slot, @Nullable Object argument) {
        List<?> items = argument instanceof List<?> list ? list : Collections.singletonList(argument);
        if (items.isEmpty()) {
            if (slot.whenEmpty() == null) {
                throw Failure.data("The list " + slot.parameter() + " is empty. Give it at least one value.");
            }
            text.append(slot.whenEmpty());
        }
        for (int i = 0; i < items.size(); i++) {
            Object item = items.get(i);
            Kind own = item == null ? Kind.TEXT : Typing.of(item).kind();
            Kind kind = slot.kind() == null || !Typing.needsConverting(own, slot.kind()) ? own : slot.kind();
            text.append(i > 0 ? ", " : "");
            add(new Value(kind == own ? item : Arguments.convert(slot.parameter(), item, kind), kind));
        }
    }

    private void add(Value value) {
        text.append('?');
        values.add(value);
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
