package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.tsql.syntax.Token.Category;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A data type as written in a query, such as {@code decimal(10, 2)} in a CAST.
 *
 * @param name the type's name in lower case
 * @param sizes the numbers in parentheses after it, with 0 for {@code max}
 */
public record TypeName(String name, List<Integer> sizes) {
    private static final int DEFAULT_LENGTH = 30;

    /** Parses a type that is given as a string, like the second argument of the xml method {@code value()}. */
    public static TypeName parse(String text) {
        TokenStream in = new TokenStream(text);
        TypeName type = read(in);
        if (!in.lookingAt(Category.END)) {
            throw in.expected("the end of the type");
        }
        return type;
    }

    public static TypeName read(TokenStream in) {
        String name = in.name().toLowerCase(Locale.ROOT);
        if (in.accept("PRECISION")) {
            name += " precision";
        } else if (in.accept("VARYING")) {
            name = name.equals("binary") ? "varbinary" : "varchar";
        }
        if (!name.matches("\\w+( precision)?")) {
            throw in.fault(name + " is not the name of a type. Correct it.");
        }
        return new TypeName(
                name,
                in.lookingAt("(")
                        ? in.inParentheses(() -> in.list(() -> in.accept("MAX") ? 0 : smallNumber(in)))
                        : List.of());
    }

    static int smallNumber(TokenStream in) {
        if (!in.lookingAt(Category.NUMBER) || !in.peek().text().matches("\\d{1,4}")) {
            throw in.expected("a number of up to four digits");
        }
        return Integer.parseInt(in.next().text());
    }

    /**
     * Returns the T-SQL type of this name, or null if there is none. The returned type normally has an upper-case name,
     * which distinguishes it from the database's own types.
     */
    public @Nullable ColumnType type() {
        String upper = name.toUpperCase(Locale.ROOT);
        int any = ColumnType.ANY_SCALE;
        return switch (name) {
            case "tinyint" -> ColumnType.integer(upper, 8, true);
            case "smallint" -> ColumnType.integer(upper, 16, false);
            case "int", "integer" -> TsqlTypes.INT;
            case "bigint" -> TsqlTypes.BIGINT;
            case "bit" -> TsqlTypes.BIT;
            case "decimal", "numeric", "dec" -> ColumnType.of(ValueKind.DECIMAL, "DECIMAL", size(0, 18), size(1, 0));
            case "money" -> TsqlTypes.MONEY;
            case "smallmoney" -> ColumnType.of(ValueKind.DECIMAL, upper, 10, 4);
            case "float", "double precision" ->
                size(0, 53) > 24 ? TsqlTypes.FLOAT : ColumnType.of(ValueKind.REAL, "REAL");
            case "real" -> ColumnType.of(ValueKind.REAL, upper);
            case "char", "nchar", "character" -> ColumnType.of(ValueKind.TEXT, "CHAR", size(0, DEFAULT_LENGTH), any);
            case "varchar", "nvarchar" -> TsqlTypes.varchar(size(0, DEFAULT_LENGTH));
            case "sysname" -> TsqlTypes.varchar(128);
            case "text", "ntext" -> TsqlTypes.varchar(0);
            case "datetime" -> ColumnType.of(ValueKind.TIMESTAMP, upper, 0, 3);
            case "smalldatetime" -> ColumnType.of(ValueKind.TIMESTAMP, upper, 0, 0);
            // These names stay in lower case, so that fractions of a second are printed as for the database's own
            // columns.
            case "datetime2" -> ColumnType.of(ValueKind.TIMESTAMP, name, 0, size(0, 7));
            case "datetimeoffset" -> ColumnType.of(ValueKind.TIMESTAMP_TZ, name, 0, size(0, 7));
            case "date" -> ColumnType.of(ValueKind.DATE, upper);
            case "time" -> ColumnType.of(ValueKind.TIME, name, 0, size(0, 7));
            case "uniqueidentifier" -> ColumnType.of(ValueKind.UUID, upper);
            case "binary", "varbinary" -> ColumnType.of(ValueKind.BINARY, upper, size(0, DEFAULT_LENGTH), any);
            case "image" -> ColumnType.of(ValueKind.BINARY, upper);
            case "rowversion" -> ColumnType.of(ValueKind.BINARY, "TIMESTAMP", 8, any);
            case "xml" -> TsqlTypes.XML;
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
