package io.sqlxml.internal.forxml;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.tsql.run.NestedRows;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.tsql.translate.ComputedValue;
import io.sqlxml.internal.tsql.translate.QueryPlan;
import io.sqlxml.internal.tsql.translate.ResultColumn;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Computes the parts of a FOR XML query's select list that the database cannot. It writes FOR XML subqueries, evaluates
 * the expressions around them, and applies any remaining DISTINCT or TOP.
 */
final class Projection {
    final ForXmlWriter writer;

    private final QueryPlan plan;
    private final List<ColumnType> types;
    private final Map<String, String> namespaces;
    private final Arguments arguments;
    private final OutputSettings output;
    private final Projection[] subqueries;

    /** Also checks the column names of every subquery, including those that will never be run. */
    Projection(
            QueryPlan plan,
            List<ColumnType> types,
            Map<String, String> namespaces,
            Arguments arguments,
            OutputSettings output) {
        this.plan = plan;
        this.types = types;
        this.namespaces = namespaces;
        this.arguments = arguments;
        this.output = output;
        plan.checkColumnCount(types.size());
        List<ResultColumn> columns = new ArrayList<>(plan.columns());
        for (int i = 0; i < columns.size(); i++) {
            columns.set(i, columns.get(i).withType(typeOf(plan.values().get(i))));
        }
        writer = new ForXmlWriter(
                new ForXmlSpec(requireNonNull(plan.clause()), namespaces, plan.firstSource(), columns, output));
        subqueries = plan.subqueries().stream()
                .map(nested -> new Projection(nested.plan(), nested.plan().fetched(), namespaces, arguments, output))
                .toArray(Projection[]::new);
    }

    private ColumnType typeOf(ComputedValue value) {
        if (value instanceof ComputedValue.Fetched fetched) {
            return types.get(fetched.position());
        } else if (value instanceof ComputedValue.FunctionCall applied) {
            return applied.type();
        }
        boolean typed = value instanceof ComputedValue.Nested nested
                && requireNonNull(plan.subqueries().get(nested.index()).plan().clause())
                        .type();
        return typed ? TsqlTypes.XML : ColumnType.of(ValueKind.TEXT, "VARCHAR");
    }

    /**
     * Returns a consumer for the database's rows of one result. It passes the projected rows that DISTINCT and TOP keep
     * to {@code next}, and returns whether it wants more.
     */
    Predicate<ResultRow> rowConsumer(Predicate<ResultRow> next) {
        long[] left = {plan.top() == null ? Long.MAX_VALUE : arguments.count(plan.top())};
        Set<String> seen = new HashSet<>();
        return fetched -> {
            ResultRow row = subqueries.length == 0
                    ? fetched
                    : position -> value(plan.values().get(position), fetched);
            if (plan.distinct() && !seen.add(digest(fetched))) {
                return true;
            }
            return left[0]-- > 0 && next.test(row) && left[0] > 0;
        };
    }

    private String digest(ResultRow row) {
        StringBuilder all = new StringBuilder();
        for (ComputedValue value : plan.values()) {
            try {
                String text = text(value, row);
                all.append(text == null ? "-" : text.length() + ":" + text);
            } catch (Failure failure) {
                if (failure.kind() != Failure.Kind.DATA) {
                    throw failure;
                }
                // The value fails again when it is written, and its element is known by then.
                all.append('!');
            }
        }
        return Sha256.of(all.toString());
    }

    private @Nullable Object value(ComputedValue value, ResultRow row) {
        if (value instanceof ComputedValue.Fetched fetched) {
            return row.get(fetched.position());
        } else if (value instanceof ComputedValue.Nested nested) {
            return row.get(types.size() + nested.index()) instanceof NestedRows rows
                    ? nested(nested.index(), rows)
                    : null;
        } else if (value instanceof ComputedValue.Choice choice) {
            ComputedValue chosen =
                    choice.alternatives().get(((Number) requireNonNull(row.get(choice.position()))).intValue());
            return typeOf(chosen).kind() == ValueKind.XML ? value(chosen, row) : text(chosen, row);
        }
        return apply((ComputedValue.FunctionCall) value, row);
    }

    private @Nullable Object nested(int index, NestedRows rows) {
        QueryPlan inner = plan.subqueries().get(index).plan();
        if (inner.top() != null && arguments.count(inner.top()) == 0) {
            return null;
        }
        if (!subqueries[index].types.equals(rows.types())) {
            subqueries[index] = new Projection(inner, rows.types(), namespaces, arguments, output);
        }
        XmlFragment fragment = xml -> write(index, rows, xml);
        return requireNonNull(inner.clause()).type()
                ? fragment
                : fragment.markup(output.illegalCharacters(), output.limits());
    }

    private void write(int index, NestedRows rows, XmlWriter xml) {
        Projection projection = subqueries[index];
        int depth = xml.depth();
        try {
            rows.read(projection.rowConsumer(row -> {
                projection.writer.row(row, xml);
                return true;
            }));
            projection.writer.finish(xml);
        } catch (Failure failure) {
            // The subquery's writer has stopped halfway, and a split result goes on with the next element.
            subqueries[index] = new Projection(projection.plan, projection.types, namespaces, arguments, output);
            xml.endTo(depth);
            xml.reject(failure);
        }
    }

    private @Nullable String text(ComputedValue computed, ResultRow row) {
        Object value = value(computed, row);
        return value instanceof XmlFragment fragment
                ? fragment.markup(output.illegalCharacters(), output.limits())
                : value == null ? null : ValueFormatter.of(value, typeOf(computed));
    }

    private @Nullable Object apply(ComputedValue.FunctionCall call, ResultRow row) {
        if (call.function() == ComputedValue.Function.CAST || call.function() == ComputedValue.Function.COALESCE) {
            for (ComputedValue argument : call.arguments()) {
                Object value = call.type().kind() == ValueKind.XML ? value(argument, row) : text(argument, row);
                if (value != null) {
                    return value instanceof XmlFragment
                            ? value
                            : TextFunctions.cast(ValueFormatter.of(value, typeOf(argument)), call.type());
                }
            }
            return null;
        }
        List<@Nullable String> texts = new ArrayList<>();
        call.arguments().forEach(argument -> texts.add(text(argument, row)));
        String result = TextFunctions.apply(call.function(), texts);
        return result == null ? null : TextFunctions.cast(result, call.type());
    }
}
