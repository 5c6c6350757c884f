package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr.Parameter;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A piece of SQL for the database, made of text and of placeholders for values that are bound later. It is immutable,
 * and two instances are equal if their text and placeholders are.
 */
public final class Sql {
    private static final int MAX_LENGTH = 4 << 20;
    public static final Sql EMPTY = of("");

    /**
     * The placeholder for a named parameter.
     *
     * @param kind the kind to which the value is converted, or null to bind it unconverted
     * @param whenEmpty the SQL that replaces an empty list, or null if an empty list is an error
     */
    public record ParameterSlot(
            Parameter parameter,
            @Nullable ValueKind kind,
            @Nullable String whenEmpty) {}

    /** The placeholder for a value that a correlated FOR XML subquery takes from the row of the outer query. */
    public record OuterValue(int index) {}

    /**
     * The placeholder for SQL that is known only once rows have been locked.
     *
     * @param table the number of the locked table in its statement
     * @param unlocked the text that stands here until then
     */
    public record LockSlot(int table, String unlocked) {}

    /** A value to bind. */
    public record BoundValue(@Nullable Object value, ValueKind kind) {}

    private final List<Object> parts;
    private final long length;

    private Sql(List<Object> parts, long length) {
        if (length > MAX_LENGTH) {
            throw Failure.definition(
                    "The SQL for the database would be longer than " + MAX_LENGTH + " characters. Simplify the query.");
        }
        this.parts = parts;
        this.length = length;
    }

    /** Wraps text that is already valid SQL. Never pass a value or an unquoted name, since nothing is escaped. */
    public static Sql of(String text) {
        return new Sql(text.isEmpty() ? List.of() : List.of(text), text.length());
    }

    public static Sql of(ParameterSlot slot) {
        return new Sql(List.of(slot), 1);
    }

    public static Sql of(OuterValue outer) {
        return new Sql(List.of(outer), 1);
    }

    public static Sql of(LockSlot slot) {
        return new Sql(List.of(slot), slot.unlocked.length());
    }

    /** Returns a placeholder that will be bound to the given value. */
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
        for (int i = 0; i < pieces.size() && length <= MAX_LENGTH; i++) {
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

    /** Returns the template with {@code {0}} to {@code {9}} replaced by the arguments. */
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

    /** Returns the strings and placeholders in order. */
    public List<Object> parts() {
        return parts;
    }

    public boolean isEmpty() {
        return parts.isEmpty();
    }

    public boolean readsOuterRow() {
        return parts.stream().anyMatch(OuterValue.class::isInstance);
    }

    /**
     * Returns a copy in which each {@link OuterValue} is replaced by the SQL that the function returns for its index.
     */
    public Sql withOuter(IntFunction<Sql> values) {
        return map(part -> part instanceof OuterValue outer ? values.apply(outer.index) : ofPart(part));
    }

    /** Returns a copy in which those {@link LockSlot}s that the map has are replaced. */
    public Sql withLocked(Map<LockSlot, Sql> slots) {
        return slots.isEmpty()
                ? this
                : map(part -> part instanceof LockSlot slot ? slots.getOrDefault(slot, of(slot)) : ofPart(part));
    }

    private Sql map(Function<Object, Sql> replacement) {
        return join("", parts.stream().map(replacement).toList());
    }

    private static Sql ofPart(Object part) {
        return new Sql(List.of(part), part instanceof String text ? text.length() : 1);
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
                .map(part -> part instanceof String text ? text : part instanceof LockSlot slot ? slot.unlocked : "?")
                .collect(Collectors.joining());
    }
}
