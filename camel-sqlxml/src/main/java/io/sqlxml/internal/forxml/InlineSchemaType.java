package io.sqlxml.internal.forxml;

import io.sqlxml.internal.value.ColumnType;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The type of a column as an {@link InlineSchema} declares it.
 *
 * @param xsd its name in the {@code sqltypes} namespace, which is the name of the T-SQL type
 * @param xdr its XDR data type, or null if XDR has none for it
 */
record InlineSchemaType(String xsd, @Nullable String xdr, Map<String, Integer> facets) {
    /** The type of a {@link DbObjectReference}. */
    static final InlineSchemaType REFERENCE = plain("dbobject", "uri");

    private static InlineSchemaType plain(String xsd, @Nullable String xdr) {
        return new InlineSchemaType(xsd, xdr, Map.of());
    }

    static InlineSchemaType of(ColumnType type) {
        // Only an upper-case name denotes a T-SQL type. MariaDB's datetime, for example, corresponds to datetime2.
        String name = type.name();
        String lower = name.toLowerCase(Locale.ROOT);
        return switch (type.kind()) {
            case INTEGER -> integer(type.size() + (type.unsigned() && type.size() > 8 ? 1 : 0));
            case BOOLEAN -> plain("bit", "boolean");
            case DECIMAL -> name.endsWith("MONEY") ? plain(lower, "fixed.14.4") : decimal(type);
            case DOUBLE -> plain("float", "r8");
            case REAL -> plain("real", "r4");
            case TEXT, OTHER ->
                name.equals("NCHAR") || name.equals("NVARCHAR")
                        ? bounded(lower, "string", type)
                        : bounded(
                                Set.of("char", "character", "bpchar").contains(lower) ? "char" : "varchar",
                                "string",
                                type);
            case TIMESTAMP -> plain(name.endsWith("DATETIME") ? lower : "datetime2", "dateTime");
            case DATE -> plain("date", null);
            case TIME, TIME_TZ -> plain("time", null);
            case TIMESTAMP_TZ -> plain("datetimeoffset", null);
            case UUID -> plain("uniqueidentifier", "uuid");
            case BINARY ->
                name.equals("IMAGE") || name.equals("TIMESTAMP")
                        ? plain(lower, "bin.base64")
                        : bounded(lower.equals("binary") ? lower : "varbinary", "bin.base64", type);
            case XML -> plain("xml", null);
        };
    }

    private static InlineSchemaType integer(int bits) {
        if (bits <= 16) {
            return bits <= 8 ? plain("tinyint", "ui1") : plain("smallint", "i2");
        }
        return bits <= 32 ? plain("int", "i4") : plain("bigint", "i8");
    }

    private static InlineSchemaType decimal(ColumnType type) {
        Map<String, Integer> facets = new LinkedHashMap<>();
        if (type.size() > 0 && type.scale() >= 0) {
            facets.put("totalDigits", Math.max(type.size(), type.scale()));
            facets.put("fractionDigits", type.scale());
        }
        return new InlineSchemaType("decimal", "number", facets);
    }

    private static InlineSchemaType bounded(String xsd, String xdr, ColumnType type) {
        return new InlineSchemaType(xsd, xdr, type.size() > 0 ? Map.of("maxLength", type.size()) : Map.of());
    }

    static InlineSchemaType of(NestingLevel.Member member) {
        return member.reference() != null
                ? REFERENCE
                : of(member.column().metadata().type());
    }
}
