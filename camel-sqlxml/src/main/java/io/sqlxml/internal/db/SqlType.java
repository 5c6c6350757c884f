package io.sqlxml.internal.db;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The type of a column that is to be created, independent of any database. {@link Ddl} gives it its name there.
 *
 * @param size the length or the precision; 0 if there is no bound
 * @param scale the decimal places, or the digits of a second's fraction
 */
public record SqlType(Family family, int size, int scale) {
    public static final SqlType TEXT = of(Family.TEXT);

    private static final Pattern WRITTEN =
            Pattern.compile("\\[?([a-z][a-z0-9_ ]*?)]? ?(?:\\( ?(max|[0-9]{1,9}) ?(?:, ?([0-9]{1,2}) ?)?\\))?");
    private static final int FINEST = 6;

    /** The types that every database has or can emulate. */
    public enum Family {
        TEXT,
        /** Text that is padded to its size. */
        CHAR,
        SMALLINT,
        INT,
        BIGINT,
        DECIMAL,
        REAL,
        DOUBLE,
        BOOLEAN,
        DATE,
        TIME,
        TIMESTAMP,
        TIMESTAMP_TZ,
        BINARY,
        UUID,
        XML
    }

    /** The family's default type: text and binary without a bound, and times with microseconds. */
    public static SqlType of(Family family) {
        return switch (family) {
            case DECIMAL -> new SqlType(family, 38, 10);
            case TIME, TIMESTAMP, TIMESTAMP_TZ -> new SqlType(family, 0, FINEST);
            default -> new SqlType(family, 0, 0);
        };
    }

    /**
     * The type that a SQL Server name such as {@code nvarchar(40)} means, in any letter case; empty if it is none. A
     * character or binary type without a length has no bound, and a bare {@code decimal} is {@code decimal(18,0)}.
     */
    public static Optional<SqlType> parse(String sqlServerName) {
        Matcher written =
                WRITTEN.matcher(sqlServerName.strip().toLowerCase(Locale.ROOT).replaceAll("\\s+", " "));
        if (!written.matches()) {
            return Optional.empty();
        }
        boolean bounded = written.group(2) != null && !written.group(2).equals("max");
        int size = bounded ? Integer.parseInt(written.group(2)) : 0;
        int scale = written.group(3) == null ? 0 : Integer.parseInt(written.group(3));
        int fraction = bounded ? Math.min(size, FINEST) : FINEST;
        return Optional.ofNullable(
                switch (written.group(1)) {
                    case "varchar",
                            "nvarchar",
                            "char varying",
                            "character varying",
                            "national char varying",
                            "national character varying" -> new SqlType(Family.TEXT, size, 0);
                    case "char", "nchar", "character", "national char", "national character" ->
                        new SqlType(size > 0 ? Family.CHAR : Family.TEXT, size, 0);
                    case "text",
                            "ntext",
                            "national text",
                            "sql_variant",
                            "hierarchyid",
                            "geography",
                            "geometry",
                            "json" -> TEXT;
                    case "sysname" -> new SqlType(Family.TEXT, 128, 0);
                    case "bit" -> of(Family.BOOLEAN);
                    case "tinyint", "smallint" -> of(Family.SMALLINT);
                    case "int", "integer" -> of(Family.INT);
                    case "bigint" -> of(Family.BIGINT);
                    case "decimal", "numeric", "dec" -> decimal(bounded ? size : 18, scale);
                    case "money" -> decimal(19, 4);
                    case "smallmoney" -> decimal(10, 4);
                    case "real" -> of(Family.REAL);
                    case "float", "double precision" -> of(bounded && size <= 24 ? Family.REAL : Family.DOUBLE);
                    case "date" -> of(Family.DATE);
                    case "time" -> new SqlType(Family.TIME, 0, fraction);
                    case "datetime" -> new SqlType(Family.TIMESTAMP, 0, 3);
                    case "smalldatetime" -> new SqlType(Family.TIMESTAMP, 0, 0);
                    case "datetime2" -> new SqlType(Family.TIMESTAMP, 0, fraction);
                    case "datetimeoffset" -> new SqlType(Family.TIMESTAMP_TZ, 0, fraction);
                    case "binary", "varbinary", "binary varying", "image" -> new SqlType(Family.BINARY, size, 0);
                    case "timestamp", "rowversion" -> new SqlType(Family.BINARY, 8, 0);
                    case "uniqueidentifier" -> of(Family.UUID);
                    case "xml" -> of(Family.XML);
                    default -> null;
                });
    }

    private static @Nullable SqlType decimal(int precision, int scale) {
        return precision >= 1 && precision <= 38 && scale <= precision
                ? new SqlType(Family.DECIMAL, precision, scale)
                : null;
    }

    /** The type to use under a primary or foreign key, which not every database allows on unbounded text. */
    public SqlType asKey() {
        return size == 0 && (family == Family.TEXT || family == Family.BINARY) ? new SqlType(family, 255, 0) : this;
    }

    /**
     * The type in standard SQL. The exceptions are {@code TEXT}, {@code UUID} and {@code XML}, which have no standard
     * name.
     */
    @Override
    public String toString() {
        return switch (family) {
            case TEXT -> size == 0 ? "TEXT" : "VARCHAR(" + size + ")";
            case CHAR -> "CHAR(" + size + ")";
            case DECIMAL -> "DECIMAL(" + size + "," + scale + ")";
            case DOUBLE -> "DOUBLE PRECISION";
            case TIME, TIMESTAMP -> family + "(" + scale + ")";
            case TIMESTAMP_TZ -> "TIMESTAMP(" + scale + ") WITH TIME ZONE";
            case BINARY -> size == 0 ? "BLOB" : "VARBINARY(" + size + ")";
            default -> family.toString();
        };
    }
}
