package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr.Parameter;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** SQL for a database, with places for values that are bound later. Immutable; equal if the text and places are. */
public final class Sql {
    private static final int LONGEST = 4 << 20;
    public static final Sql EMPTY = of("");

    /**
     * The place of a parameter.
     *
     * @param kind what its value is converted to; null to bind it as it comes
     * @param whenEmpty what stands for a list without values; null if such a list is refused
     */
    public record ParameterSlot(
            Parameter parameter,
            @Nullable ValueKind kind,
            @Nullable String whenEmpty) {}

    /** The place of a value that a FOR XML subquery reads from the row around it. */
    public record Outer(int index) {}

    /** A value to bind. */
    public record BoundValue(@Nullable Object value, ValueKind kind) {}

    private final List<Object> parts;
    private final long length;

    private Sql(List<Object> parts, long length) {
        if (length > LONGEST) {
            throw Failure.definition(
                    "The SQL for the database would be longer than " + LONGEST + " characters. Simplify the query.");
        }
        this.parts = parts;
        this.length = length;
    }

    /** Text that is SQL already: never a value or an unquoted name. */
    public static Sql of(String text) {
        return new Sql(text.isEmpty() ? List.of() : List.of(text), text.length());
    }

    public static Sql of(ParameterSlot slot) {
        return new Sql(List.of(slot), 1);
    }

    public static Sql of(Outer outer) {
        return new Sql(List.of(outer), 1);
    }

    /** The place of a value that is known already. */
    public static Sql value(@Nullable Object value, ValueKind kind) {
        return new Sql(List.of(new BoundValue(value, kind)), 1);
    }

    public static Sql concat(Sql... pieces) {
        return join("", List.of(pieces));
    }

    public static Sql join(String separator, List<Sql> pieces) {
        List<Object> parts = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        long length = 0;
        for (int i = 0; i < pieces.size() && length <= LONGEST; i++) {
            text.append(i > 0 ? separator : "");
            length += pieces.get(i).length + separator.length();
            for (Object part : pieces.get(i).parts) {
                if (part instanceof String more) {
                    text.append(more);
                } else {
                    parts.addAll(of(text.toString()).parts);
                    parts.add(part);
                    text.setLength(0);
                }
            }
        }
        parts.addAll(of(text.toString()).parts);
        return new Sql(parts, length);
    }

    /** The template with the arguments in place of {@code {0}} to {@code {9}}. */
    public static Sql fill(String template, Sql... arguments) {
        List<Sql> pieces = new ArrayList<>();
        int from = 0;
        for (int at = template.indexOf('{'); at >= 0; at = template.indexOf('{', at + 1)) {
            int index = template.startsWith("}", at + 2) ? template.charAt(at + 1) - '0' : -1;
            if (index >= 0 && index < arguments.length) {
                pieces.add(of(template.substring(from, at)));
                pieces.add(arguments[index]);
                from = at + 3;
            }
        }
        pieces.add(of(template.substring(from)));
        return join("", pieces);
    }

    /** Strings, and the places between them. */
    public List<Object> parts() {
        return parts;
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    public boolean readsOuterRow() {
        return parts.stream().anyMatch(Outer.class::isInstance);
    }

    /** The same, with SQL in the place of each value of the outer row. */
    public Sql withOuter(IntFunction<Sql> values) {
        return join(
                "",
                parts.stream()
                        .map(part -> part instanceof Outer outer
                                ? values.apply(outer.index)
                                : new Sql(List.of(part), part instanceof String text ? text.length() : 1))
                        .toList());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sql sql && parts.equals(sql.parts);
    }

    @Override
    public int hashCode() {
        return parts.hashCode();
    }

    @Override
    public String toString() {
        return parts.stream()
                .map(part -> part instanceof String text ? text : "?")
                .collect(Collectors.joining());
    }
}
