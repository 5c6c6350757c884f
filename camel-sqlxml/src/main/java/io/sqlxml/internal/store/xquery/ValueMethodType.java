package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.tree.TypeAnnotation;
import io.sqlxml.internal.tsql.syntax.TypeName;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.value.BooleanValue;
import net.sf.saxon.value.HexBinaryValue;
import net.sf.saxon.value.NumericValue;

/**
 * The SQL type that is the second argument of {@code value()}, such as {@code decimal(9,2)}. It converts the query's
 * result as T-SQL's CONVERT converts a string.
 */
public record ValueMethodType(String written, ColumnType type) {
    private static final Set<String> REFUSED = Set.of("xml", "text", "ntext", "image", "rowversion");
    private static final Pattern INTEGER = Pattern.compile("[+-]?+\\d++");

    /** Parses a SQL Server type name. Throws a definition failure if {@code value()} cannot return that type. */
    public static ValueMethodType of(String written) {
        TypeName name = TypeName.parse(written);
        ColumnType type = name.type();
        if (type == null
                || REFUSED.contains(name.name())
                || SqlType.parse(written).isEmpty()) {
            throw Failure.definition("value() cannot give the type " + written
                    + ". Name a SQL Server type such as int, decimal(9,2) or nvarchar(max); for xml use query().");
        }
        return new ValueMethodType(written.strip(), type);
    }

    Object convert(Item item) {
        TypeAnnotation annotation = TreeAnnotations.of(item);
        if (annotation == null) {
            return convertValue(item);
        }
        String text = TreeAnnotations.text(item);
        Item value = annotation.list()
                ? item
                : TreeAnnotations.values((NodeInfo) item, annotation).get(0);
        // A number is read from its text where that will do, since a double would lose digits.
        boolean byValue = value instanceof NumericValue
                ? (type.kind() == ValueKind.INTEGER || type.kind() == ValueKind.BOOLEAN)
                        && !INTEGER.matcher(text).matches()
                : value instanceof BooleanValue || (value instanceof HexBinaryValue && type.kind() == ValueKind.BINARY);
        return byValue ? convertValue(value) : convert(text);
    }

    private Object convertValue(Item item) {
        ValueKind kind = type.kind();
        if (item instanceof HexBinaryValue hex && kind == ValueKind.BINARY) {
            return fitLength(hex.getBinaryValue());
        } else if (item instanceof BooleanValue truth && kind != ValueKind.TEXT) {
            return convert(truth.getBooleanValue() ? "1" : "0");
        } else if (item instanceof NumericValue number
                && Double.isFinite(number.getDoubleValue())
                && (kind == ValueKind.INTEGER || kind == ValueKind.DECIMAL)) {
            // A sum of untyped numbers is a double, which XQuery writes with an exponent from one million upwards.
            return convert(
                    new BigDecimal(item.getStringValue()).stripTrailingZeros().toPlainString());
        }
        return convert(item.getStringValue());
    }

    /** Converts the text to the Java class for this type's {@link ValueKind}, or throws a data failure. */
    public Object convert(String text) {
        try {
            return switch (type.kind()) {
                case TEXT -> fitLength(text);
                case BINARY -> fitLength(Values.binary(text, false));
                case BOOLEAN -> bit(text.trim());
                case INTEGER, DECIMAL, REAL, DOUBLE -> number(text.trim());
                case UUID -> parse(text);
                default -> dateTime(text.trim());
            };
        } catch (BadValueException e) {
            throw Failure.data("value() cannot convert " + Failure.quote(text) + " to " + written + ", which needs "
                    + e.expected() + ". Correct the XML, or ask for another type.");
        }
    }

    private Object parse(String text) {
        Object value = Values.parse(text, type.kind(), DatePatterns.NONE);
        if (value == null) {
            throw notOfKind();
        }
        return Values.fit(value, type);
    }

    private BadValueException notOfKind() {
        return new BadValueException(type.kind().expected(), "");
    }

    private String fitLength(String text) {
        int length = text.codePointCount(0, text.length());
        if (type.size() > 0 && length > type.size()) {
            return text.substring(0, text.offsetByCodePoints(0, type.size()));
        }
        return type.name().equals("CHAR") ? text + " ".repeat(Math.max(0, type.size() - length)) : text;
    }

    private byte[] fitLength(byte[] bytes) {
        return type.size() > 0 && (bytes.length > type.size() || type.name().equals("BINARY"))
                ? Arrays.copyOf(bytes, type.size())
                : bytes;
    }

    private Object bit(String text) {
        return text.isEmpty() || INTEGER.matcher(text).matches()
                ? (Object) text.chars().anyMatch(c -> c > '0')
                : parse(text);
    }

    private Object number(String text) {
        boolean money = type.name().endsWith("MONEY");
        String digits = money ? text.replaceFirst("^([+-]?)\\$", "$1").replace(",", "") : text;
        digits = digits.isEmpty() && (money || type.kind() != ValueKind.DECIMAL) ? "0" : digits;
        Double approximate = UntypedNumbers.parse(digits);
        if (approximate == null
                || !Double.isFinite(approximate)
                || (type.kind() == ValueKind.INTEGER && !INTEGER.matcher(digits).matches())) {
            throw notOfKind();
        }
        Object value = parse(digits);
        if (!(value instanceof BigDecimal exact)) {
            return value;
        }
        BigDecimal scaled = exact.setScale(type.scale(), RoundingMode.HALF_UP);
        if (money && scaled.unscaledValue().bitLength() >= (type.name().equals("MONEY") ? Long.SIZE : Integer.SIZE)) {
            throw new BadValueException("an amount within its range", "");
        }
        return scaled;
    }

    private Object dateTime(String text) {
        Object value = parse(
                text.isEmpty() ? "1900-01-01T00:00:00" : text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3"));
        return type.name().equals("SMALLDATETIME")
                ? ((LocalDateTime) value).plusSeconds(30).truncatedTo(ChronoUnit.MINUTES)
                : value;
    }
}
