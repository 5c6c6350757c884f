package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * T-SQL's rules for the type of an expression, such as type precedence and the precision of decimal arithmetic.
 *
 * <p>A type with an empty name is <em>kind-only</em>: just its {@link ValueKind} is known, and the details are taken
 * from the result set. Any other type is <em>exact</em>.
 */
public final class TypeRules {

    private static final int MAX_PRECISION = 38;

    /** The kinds in rising order of precedence. When two are combined, the result has the later one. */
    private static final List<ValueKind> PRECEDENCE = List.of(
            ValueKind.BINARY,
            ValueKind.TEXT,
            ValueKind.OTHER,
            ValueKind.UUID,
            ValueKind.BOOLEAN,
            ValueKind.INTEGER,
            ValueKind.DECIMAL,
            ValueKind.REAL,
            ValueKind.DOUBLE,
            ValueKind.TIME,
            ValueKind.TIME_TZ,
            ValueKind.DATE,
            ValueKind.TIMESTAMP,
            ValueKind.TIMESTAMP_TZ,
            ValueKind.XML);

    private static final Map<Class<?>, ValueKind> KINDS = Map.of(
            Float.class, ValueKind.REAL,
            Double.class, ValueKind.DOUBLE,
            Boolean.class, ValueKind.BOOLEAN,
            LocalDate.class, ValueKind.DATE,
            LocalTime.class, ValueKind.TIME,
            OffsetTime.class, ValueKind.TIME_TZ,
            LocalDateTime.class, ValueKind.TIMESTAMP,
            OffsetDateTime.class, ValueKind.TIMESTAMP_TZ,
            UUID.class, ValueKind.UUID,
            byte[].class, ValueKind.BINARY);

    private TypeRules() {}

    static ColumnType decimal(int wholeDigits, int scale) {
        return ColumnType.of(ValueKind.DECIMAL, "DECIMAL", Math.max(1, wholeDigits + scale), scale);
    }

    static ColumnType kindOnly(ValueKind kind) {
        return kind == ValueKind.INTEGER ? ColumnType.integer("", 64, false) : ColumnType.of(kind, "");
    }

    static boolean isExact(@Nullable ColumnType type) {
        return type != null && !type.name().isEmpty();
    }

    static boolean isNumber(ValueKind kind) {
        return kind == ValueKind.INTEGER
                || kind == ValueKind.DECIMAL
                || kind == ValueKind.REAL
                || kind == ValueKind.DOUBLE;
    }

    /** Returns the type of a parameter's value. A value of an unrecognised class counts as text. */
    public static ColumnType of(Object value) {
        if (value instanceof Long whole) {
            return whole == whole.intValue() ? TsqlTypes.INT : TsqlTypes.BIGINT;
        } else if (value instanceof BigDecimal number) {
            int scale = Math.max(0, number.scale());
            return decimal(Math.max(MAX_PRECISION - scale, number.precision() - number.scale()), scale);
        }
        ValueKind kind = KINDS.getOrDefault(value.getClass(), ValueKind.TEXT);
        return kind == ValueKind.TEXT
                ? TsqlTypes.varchar(0)
                : ColumnType.of(kind, kind.name().toLowerCase(Locale.ROOT));
    }

    static ColumnType ofNumeral(String digits) {
        if (digits.contains("e") || digits.contains("E")) {
            return TsqlTypes.FLOAT;
        }
        int point = digits.indexOf('.');
        if (point >= 0 || digits.length() > 18) {
            return point < 0 ? decimal(digits.length(), 0) : decimal(point, digits.length() - point - 1);
        }
        return of(Long.valueOf(digits));
    }

    /** Whether a value has to be converted before a database will compare it with one of the other kind. */
    public static boolean needsConverting(ValueKind own, ValueKind other) {
        return own != other
                && (own == ValueKind.TEXT
                        || other == ValueKind.TEXT
                        || own == ValueKind.BOOLEAN
                        || other == ValueKind.BOOLEAN);
    }

    /**
     * Returns the common type of the values, as for a UNION or CASE. It is null if the type of any value is unknown, or
     * if all are NULL.
     */
    static @Nullable ColumnType common(List<TypedSql> values) {
        ColumnType common = null;
        for (TypedSql value : values) {
            ColumnType type = value.type();
            if (type != null) {
                common = common == null ? type : common(common, type);
            } else if (!value.isNull()) {
                return null;
            }
        }
        return common;
    }

    private static ColumnType common(ColumnType a, ColumnType b) {
        ColumnType high = PRECEDENCE.indexOf(a.kind()) >= PRECEDENCE.indexOf(b.kind()) ? a : b;
        ColumnType low = high.equals(a) ? b : a;
        if (high.kind() == ValueKind.DECIMAL && isNumber(low.kind())) {
            if (!hasScale(high) || (low.kind() == ValueKind.DECIMAL && !hasScale(low))) {
                return kindOnly(ValueKind.DECIMAL);
            }
            int scale = Math.max(high.scale(), low.scale());
            return isMoney(high) && scale == high.scale()
                    ? high
                    : decimal(Math.max(wholeDigits(high), Math.min(wholeDigits(low), MAX_PRECISION)), scale);
        } else if (high.kind() != low.kind() || high.equals(low)) {
            return high;
        } else if (!isExact(high) || !isExact(low)) {
            return kindOnly(high.kind());
        }
        int size = high.size() == 0 || low.size() == 0 ? 0 : Math.max(high.size(), low.size());
        return switch (high.kind()) {
            case TEXT -> TsqlTypes.varchar(size);
            case BINARY -> ColumnType.of(ValueKind.BINARY, "VARBINARY", size, ColumnType.ANY_SCALE);
            case INTEGER -> high.size() >= low.size() ? high : low;
            default -> high.scale() >= low.scale() ? high : low;
        };
    }

    /** The type of a sum, difference, product, quotient or remainder of two numbers. */
    static ColumnType arithmetic(ColumnType a, String operator, ColumnType b) {
        ColumnType common = common(a, b);
        if (operator.equals("/") && (common.kind() == ValueKind.INTEGER || common.kind() == ValueKind.DECIMAL)) {
            return kindOnly(common.kind());
        } else if (common.kind() == ValueKind.INTEGER && isExact(common)) {
            return common.size() > 32 ? common : TsqlTypes.INT;
        } else if (common.kind() != ValueKind.DECIMAL || !hasScale(common) || isMoney(common)) {
            return common;
        }
        int scale = operator.equals("*") ? Math.max(0, a.scale()) + Math.max(0, b.scale()) : common.scale();
        int whole = operator.equals("*") ? wholeDigits(a) + wholeDigits(b) + 1 : wholeDigits(common) + 1;
        return scale > 30 ? kindOnly(ValueKind.DECIMAL) : decimal(Math.min(whole, MAX_PRECISION - scale), scale);
    }

    static ColumnType sum(ColumnType addend) {
        return addend.kind() == ValueKind.DECIMAL && hasScale(addend) && !isMoney(addend)
                ? decimal(Math.max(wholeDigits(addend), MAX_PRECISION - addend.scale()), addend.scale())
                : addend.kind() == ValueKind.REAL ? TsqlTypes.FLOAT : addend;
    }

    static boolean hasScale(ColumnType type) {
        return isExact(type) && type.scale() >= 0;
    }

    private static boolean isMoney(ColumnType type) {
        return type.name().endsWith("MONEY");
    }

    static int wholeDigits(ColumnType type) {
        return type.kind() == ValueKind.INTEGER
                ? (type.size() > 32 ? 20 : 10)
                : type.size() - Math.max(0, type.scale());
    }
}
