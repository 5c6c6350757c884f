package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.value.ColumnType;
import java.util.List;

/** How a value of the select list is got from a row. All but {@link Fetched} have to do with a FOR XML subquery. */
public sealed interface ComputedValue {
    /** The column of the row at that position. */
    record Fetched(int position) implements ComputedValue {}

    /** The result of the plan's subquery of that index. */
    record Nested(int index) implements ComputedValue {}

    /** The alternative whose index is in the column at that position. */
    record Choice(int position, List<ComputedValue> alternatives) implements ComputedValue {}

    /** A function of other values, whose result has that type. */
    record FunctionCall(Function function, List<ComputedValue> arguments, ColumnType type) implements ComputedValue {}

    /** The functions that can be applied to the result of a subquery. */
    enum Function {
        CAST,
        COALESCE,
        /** The {@code +} of strings. */
        JOIN,
        STUFF,
        REPLACE,
        NULLIF,
        LTRIM,
        RTRIM,
        /** {@code .value('.', type)}. */
        ALL_TEXT,
        /** {@code .value('text()[1]', type)}. */
        FIRST_TEXT
    }
}
