package io.sqlxml.internal.db.postgresql;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.RowLock;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** PostgreSQL's syntax for queries. */
final class PostgresQuerySyntax extends QuerySyntax {
    /** Offers the bytes of the types that are costly to decode. */
    @Override
    public byte @Nullable [] rawBytes(ResultSet row, int column, ValueKind kind) throws SQLException {
        boolean costly = kind == ValueKind.TEXT
                || kind == ValueKind.DATE
                || kind == ValueKind.TIMESTAMP
                || kind == ValueKind.TIMESTAMP_TZ;
        return costly ? row.getBytes(column) : null;
    }

    @Override
    public boolean fetchesOnDemand() {
        return true;
    }

    /** An escape string means the same whatever standard_conforming_strings says. */
    @Override
    public String literal(String text) {
        return text.contains("\\") ? "E" + super.literal(text.replace("\\", "\\\\")) : super.literal(text);
    }

    @Override
    public String bytes(String hex) {
        return "decode('" + hex + "', 'hex')";
    }

    @Override
    public String dummyFrom() {
        return "";
    }

    @Override
    protected String typeName(ColumnType type) {
        return switch (type.kind()) {
            case TEXT -> type.name().equals("bpchar") ? "bpchar" : type.size() > 0 ? super.typeName(type) : "text";
            case XML -> "text";
            case DECIMAL -> type.scale() < 0 ? "numeric" : super.typeName(type);
            case BINARY -> "bytea";
            // The driver quotes the name of a type that is not on the search path.
            case OTHER -> type.name().matches("\"[^\"]+\"\\.\"[^\"]+\"") ? type.name() : quoted(type.name());
            default -> super.typeName(type);
        };
    }

    private static String quoted(String name) {
        return name.isEmpty() ? "text" : '"' + name.replace("\"", "\"\"") + '"';
    }

    @Override
    protected int finestFraction() {
        return 6;
    }

    @Override
    public String cast(ValueKind from, ColumnType to) {
        if (to.kind() == ValueKind.BINARY) {
            String bytes = switch (from) {
                case BINARY -> "{0}";
                case INTEGER -> to.size() == 8 ? "int8send({0})" : "int4send(CAST({0} AS integer))";
                default -> "convert_to(CAST({0} AS text), 'UTF8')";
            };
            String padded = isPadded(to) ? bytes + " || decode(repeat('00', " + to.size() + "), 'hex')" : bytes;
            return to.size() > 0 ? "substr(" + padded + ", 1, " + to.size() + ")" : bytes;
        }
        return from == ValueKind.BINARY
                ? super.cast(from, to).replace("{0}", "convert_from({0}, 'UTF8')")
                : super.cast(from, to);
    }

    /** The text of a money value depends on the server's locale, so it is read as a decimal. */
    @Override
    public @Nullable ColumnType substituteType(ColumnType column) {
        return column.name().equals("money") ? ColumnType.of(ValueKind.DECIMAL, "MONEY", 21, 4) : null;
    }

    @Override
    public String bitwise(String operator) {
        return "({0} " + (operator.equals("^") ? "#" : operator) + " {1})";
    }

    /** TO_CHAR gives NULL for infinity. */
    @Override
    public String formatted(String pattern) {
        return "COALESCE(" + super.formatted(pattern.replace("FF3", "MS")) + ", CAST({0} AS text))";
    }

    @Override
    public String matches(String regex) {
        return "({0} ~ " + literal("^" + regex + "$") + ")";
    }

    @Override
    public boolean comparesExactly(ColumnType type) {
        return super.comparesExactly(type)
                || type.name().equals("varchar")
                || type.name().equals("text");
    }

    /** FOR NO KEY UPDATE lets other transactions insert rows that refer to the locked one, as SQL Server's lock does. */
    @Override
    public String lockClause(RowLock lock, String alias) {
        String strength = switch (lock.strength()) {
            case SHARE -> "SHARE";
            case UPDATE -> "NO KEY UPDATE";
            case EXCLUSIVE -> "UPDATE";
        };
        return " FOR " + strength + " OF " + alias + lock.waitPolicy().sql;
    }

    @Override
    public boolean locksOneTableOfJoin() {
        return true;
    }
}
