package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Expr.Parameter;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values of a statement's parameters for one execution. Each is looked up only once. The value of a list parameter
 * is held as a {@link List}.
 */
public final class Arguments {
    public static final Arguments NONE = new Arguments(Map.of());

    /** Where the values come from. */
    @FunctionalInterface
    public interface ValueLookup {
        /**
         * Returns the parameter's value, which for a list is an {@link Iterable}. If the parameter is missing, it
         * throws a {@link Failure} that names it.
         */
        @Nullable
        Object value(Parameter parameter);
    }

    private final Map<Parameter, @Nullable Object> values;

    private Arguments(Map<Parameter, @Nullable Object> values) {
        this.values = values;
    }

    public static Arguments of(List<Parameter> parameters, ValueLookup source) {
        Map<Parameter, @Nullable Object> values = new LinkedHashMap<>();
        for (Parameter parameter : parameters) {
            Object value = source.value(parameter);
            if (parameter.list() && value instanceof Iterable<?> items) {
                List<@Nullable Object> list = new ArrayList<>();
                items.forEach(item -> list.add(normal(item)));
                values.put(parameter, list);
            } else {
                values.put(parameter, normal(value));
            }
        }
        return new Arguments(values);
    }

    /** Converts the value to one of the Java classes that {@link ValueKind} specifies. */
    private static @Nullable Object normal(@Nullable Object value) {
        if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
            return ((Number) value).longValue();
        } else if (value instanceof BigInteger whole) {
            return new BigDecimal(whole);
        } else if (value instanceof java.sql.Timestamp stamp) {
            return stamp.toLocalDateTime();
        } else if (value instanceof java.sql.Date date) {
            return date.toLocalDate();
        } else if (value instanceof java.sql.Time time) {
            return time.toLocalTime();
        } else if (value instanceof java.util.Date date) {
            // Use the JVM's time zone, as JDBC and therefore camel-sql do.
            return LocalDateTime.ofInstant(date.toInstant(), ZoneId.systemDefault());
        } else if (value instanceof Instant instant) {
            return instant.atOffset(ZoneOffset.UTC);
        } else if (value instanceof ZonedDateTime zoned) {
            return zoned.toOffsetDateTime();
        }
        return value == null || TypeRules.of(value).kind() != ValueKind.TEXT ? value : value.toString();
    }

    public @Nullable Object value(Parameter parameter) {
        return values.get(parameter);
    }

    /**
     * Returns the type of each value that is neither null nor a list. A query plan can be reused for all arguments that
     * have the same types.
     */
    public Map<Parameter, ColumnType> types() {
        Map<Parameter, ColumnType> types = new HashMap<>();
        values.forEach((parameter, value) -> {
            if (value != null && !parameter.list()) {
                types.put(parameter, TypeRules.of(value));
            }
        });
        return types;
    }

    /** Evaluates a row count, such as that of TOP, which is a literal or a parameter. */
    public long count(Expr count) {
        Object value = count instanceof Parameter parameter
                ? convert(parameter, value(parameter), ValueKind.INTEGER)
                : count instanceof Expr.Numeral numeral && numeral.digits().matches("\\d{1,18}")
                        ? Long.valueOf(numeral.digits())
                        : null;
        if (!(value instanceof Long rows) || rows < 0) {
            throw Failure.data("TOP needs a number of rows but got " + Failure.quote(value) + ". Give 0 or more.");
        }
        return rows;
    }

    public static @Nullable Object convert(Parameter parameter, @Nullable Object value, ValueKind kind) {
        try {
            return Values.convert(value, kind);
        } catch (BadValueException e) {
            throw Failure.data("The parameter " + parameter + " needs " + kind.expected() + " but got "
                    + Failure.quote(value) + ". Correct the value.");
        }
    }
}
