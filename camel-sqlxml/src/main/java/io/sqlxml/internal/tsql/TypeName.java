package io.sqlxml.internal.tsql;

import io.sqlxml.internal.tsql.Token.Category;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A type as a query writes it.
 *
 * @param name in lower case
 * @param sizes the numbers in its parentheses; {@code max} is 0
 */
public record TypeName(String name, List<Integer> sizes) {
    private static final int DEFAULT_LENGTH = 30;

    /** Reads a type that stands in a string, as that of the method {@code value} does. */
    public static TypeName parse(String text) {
        Tokens in = new Tokens(text);
        TypeName type = read(in);
        if (!in.sees(Category.END)) {
            throw in.expected("the end of the type");
        }
        return type;
    }

    public static TypeName read(Tokens in) {
        String name = in.name().toLowerCase(Locale.ROOT);
        if (in.take("PRECISION")) {
            name += " precision";
        } else if (in.take("VARYING")) {
            name = name.equals("binary") ? "varbinary" : "varchar";
        }
        if (!name.matches("\\w+( precision)?")) {
            throw in.fault(name + " is not the name of a type. Correct it.");
        }
        return new TypeName(
                name,
                in.sees("(") ? in.inParentheses(() -> in.list(() -> in.take("MAX") ? 0 : smallNumber(in))) : List.of());
    }

    static int smallNumber(Tokens in) {
        if (!in.sees(Category.NUMBER) || !in.peek().text().matches("\\d{1,4}")) {
            throw in.expected("a number of up to four digits");
        }
        return Integer.parseInt(in.next().text());
    }

    /**
     * The type that T-SQL means by it, or null if T-SQL has none such. Its name is in upper case, which tells it from
     * a type of the database.
     */
    public @Nullable ColumnType type() {
        String upper = name.toUpperCase(Locale.ROOT);
        int any = ColumnType.ANY_SCALE;
        return switch (name) {
            case "tinyint" -> ColumnType.integer(upper, 8, true);
            case "smallint" -> ColumnType.integer(upper, 16, false);
            case "int", "integer" -> Typing.INT;
            case "bigint" -> Typing.BIGINT;
            case "bit" -> Typing.BIT;
            case "decimal", "numeric", "dec" -> ColumnType.of(Kind.DECIMAL, "DECIMAL", size(0, 18), size(1, 0));
            case "money" -> Typing.MONEY;
            case "smallmoney" -> ColumnType.of(Kind.DECIMAL, upper, 10, 4);
            case "float", "double precision" -> size(0, 53) > 24 ? Typing.FLOAT : ColumnType.of(Kind.REAL, "REAL");
            case "real" -> ColumnType.of(Kind.REAL, upper);
            case "char", "nchar", "character" -> ColumnType.of(Kind.TEXT, "CHAR", size(0, DEFAULT_LENGTH), any);
            case "varchar", "nvarchar" -> Typing.varchar(size(0, DEFAULT_LENGTH));
            case "sysname" -> Typing.varchar(128);
            case "text", "ntext" -> Typing.varchar(0);
            case "datetime" -> ColumnType.of(Kind.TIMESTAMP, upper, 0, 3);
            case "smalldatetime" -> ColumnType.of(Kind.TIMESTAMP, upper, 0, 0);
            // In lower case, so that fractions of a second print as those of the database's own columns do.
            case "datetime2" -> ColumnType.of(Kind.TIMESTAMP, name, 0, size(0, 7));
            case "datetimeoffset" -> ColumnType.of(Kind.TIMESTAMP_TZ, name, 0, size(0, 7));
            case "date" -> ColumnType.of(Kind.DATE, upper);
            case "time" -> ColumnType.of(Kind.TIME, name, 0, size(0, 7));
            case "uniqueidentifier" -> ColumnType.of(Kind.UUID, upper);
            case "binary", "varbinary" -> ColumnType.of(Kind.BINARY, upper, size(0, DEFAULT_LENGTH), any);
            case "image" -> ColumnType.of(Kind.BINARY, upper);
            case "rowversion" -> ColumnType.of(Kind.BINARY, "TIMESTAMP", 8, any);
            case "xml" -> Typing.XML;
            default -> null;
        };
    }

    private int size(int index, int otherwise) {
        return index < sizes.size() ? sizes.get(index) : otherwise;
    }

    @Override
    public String toString() {
        return sizes.isEmpty()
                ? name
                : name + sizes.stream().map(String::valueOf).collect(Collectors.joining(",", "(", ")"));
    }
}
