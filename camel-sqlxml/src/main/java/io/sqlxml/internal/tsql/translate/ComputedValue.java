package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.value.ColumnType;
import java.util.List;

/**
 * Describes how to compute one entry of a select list from a row that the database returned. Most entries are simply
 * {@link Fetched}. The other forms are for expressions that contain a FOR XML subquery, such as {@code STUFF((SELECT
 * ... FOR XML PATH('')), 1, 1, '')}, which have to be evaluated in Java.
 */
public sealed interface ComputedValue {
    /** The column of the row at that position. */
    record Fetched(int position) implements ComputedValue {}

    /** The result of the subquery that has this index in the plan. */
    record Nested(int index) implements ComputedValue {}

    /** One of several alternatives, as in a CASE. The column at {@code position} holds the index of the chosen one. */
    record Choice(int position, List<ComputedValue> alternatives) implements ComputedValue {}

    /** A function applied to other values. {@code type} is the type of its result. */
    record FunctionCall(Function function, List<ComputedValue> arguments, ColumnType type) implements ComputedValue {}

    /** The functions that can be applied to the result of a subquery. */
    enum Function {
        CAST,
        COALESCE,
        /** String concatenation with {@code +}. */
        CONCATENATE,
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
