package io.sqlxml.internal.view;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.regex.Pattern;

/**
 * Parses, formats and calculates with the numbers of an XPath. They behave as doubles without NaN or infinity, except
 * that a parsed number keeps its exact decimal value if a database can hold it, since it may be compared with a key
 * that a double would round.
 */
final class XPathNumbers {
    private static final int EXACT_DIGITS = 30;
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?+(?:[0-9]++(?:\\.[0-9]*+)?|\\.[0-9]++)(?:[eE][-+]?+[0-9]{1,9}+)?");

    private XPathNumbers() {}

    static boolean isNumber(String text) {
        return NUMBER.matcher(text.strip()).matches();
    }

    static BigDecimal parse(String text) {
        if (!isNumber(text)) {
            throw Failure.data(Failure.quote(text) + " is not a number. Compare it as a string, or correct it.");
        }
        BigDecimal rounded = of(Double.parseDouble(text));
        BigDecimal exact = text.length() > 2 * EXACT_DIGITS ? rounded : new BigDecimal(text.strip());
        return isExact(exact) ? exact : rounded;
    }

    /** Whether every database can hold it as a decimal. */
    static boolean isExact(BigDecimal number) {
        return Math.abs(number.scale()) <= EXACT_DIGITS && number.precision() - number.scale() <= EXACT_DIGITS;
    }

    static BigDecimal of(double value) {
        if (!Double.isFinite(value)) {
            throw Failure.data("A number is too large for a double. Use a smaller one.");
        }
        return shortest(value);
    }

    static BigDecimal calculate(String operator, BigDecimal left, BigDecimal right) {
        double a = left.doubleValue();
        double b = right.doubleValue();
        if (b == 0 && (operator.equals("div") || operator.equals("mod"))) {
            throw Failure.data("It has a division by zero. Correct the divisor.");
        } else if (a == 0 && operator.equals("-")) {
            return right.negate();
        }
        return of(
                switch (operator) {
                    case "+" -> a + b;
                    case "-" -> a - b;
                    case "*" -> a * b;
                    case "div" -> a / b;
                    default -> a % b;
                });
    }

    /**
     * Returns the shortest text that parses back to this Float or Double. Only very large and very small numbers get an
     * exponent.
     */
    static String text(Number value) {
        if (!Double.isFinite(value.doubleValue())) {
            return Values.text(value);
        }
        BigDecimal number = shortest(value);
        int exponent = number.precision() - number.scale() - 1;
        return exponent >= -7 && exponent < 21
                ? number.toPlainString()
                : number.toString().replace("+", "");
    }

    /**
     * Returns the number with as few digits as possible. Before Java 19, {@code toString} sometimes prints more than
     * are needed.
     */
    private static BigDecimal shortest(Number value) {
        BigDecimal number = new BigDecimal(value.toString()).stripTrailingZeros();
        boolean single = value instanceof Float;
        while (number.precision() > (single ? 6 : 15)) {
            BigDecimal shorter = number.round(new MathContext(number.precision() - 1));
            if ((single ? shorter.floatValue() : shorter.doubleValue()) != value.doubleValue()) {
                break;
            }
            number = shorter.stripTrailingZeros();
        }
        return number;
    }
}
