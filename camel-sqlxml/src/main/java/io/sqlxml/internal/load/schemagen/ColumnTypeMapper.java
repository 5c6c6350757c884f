package io.sqlxml.internal.load.schemagen;

import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.SqlType.Family;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.BuiltInType;
import io.sqlxml.internal.mapping.DecimalFacets;
import io.sqlxml.internal.mapping.MappingNode;

/**
 * Chooses the SQL type of the column that a node fills: the node's {@code sql:datatype} if it has one, otherwise the
 * type that corresponds to its XML type.
 */
final class ColumnTypeMapper {
    private static final int DIGITS_OF_A_BIGINT = 18;

    /** These are the limits of MySQL, which has the lowest. */
    private static final int MAX_PRECISION = 65;

    private static final int MAX_SCALE = 30;

    private ColumnTypeMapper() {}

    static SqlType of(MappingNode node) {
        String datatype = node.datatype();
        if (datatype == null) {
            return node.holdsMarkup() ? SqlType.of(Family.XML) : ofXmlType(node.type(), node.facets());
        }
        if (datatype.equals("decimal") || datatype.equals("numeric")) {
            // In SQL Server a bare decimal has no decimal places, which would silently round every value.
            return decimal(node.facets());
        }
        return SqlType.parse(datatype)
                .orElseThrow(() -> Failure.definition("sql:datatype=\"" + datatype + "\" is not a SQL Server type, so"
                                + " schemaGen cannot create column " + node.field() + ". Write one such as"
                                + " nvarchar(40), int or decimal(9,2). (" + node.location() + ")")
                        .atPath(node.path())
                        .inTable(String.valueOf(node.table()))
                        .inColumn(node.field()));
    }

    private static SqlType ofXmlType(BuiltInType type, DecimalFacets facets) {
        if (type == BuiltInType.UNSIGNED_LONG) {
            return new SqlType(Family.DECIMAL, 20, 0);
        } else if (type == BuiltInType.LONG && facets.totalDigits() > DIGITS_OF_A_BIGINT) {
            return new SqlType(Family.DECIMAL, Math.min(facets.totalDigits(), MAX_PRECISION), 0);
        }
        return type == BuiltInType.DECIMAL ? decimal(facets) : SqlType.of(family(type));
    }

    /** The default decimal, widened until it holds every value that the facets allow. */
    private static SqlType decimal(DecimalFacets facets) {
        SqlType usual = SqlType.of(Family.DECIMAL);
        int places = facets.fractionDigits() >= 0 ? facets.fractionDigits() : facets.totalDigits();
        int scale = Math.min(Math.max(usual.scale(), places), MAX_SCALE);
        int whole = facets.totalDigits() >= 0 ? facets.totalDigits() : usual.size() - usual.scale();
        return new SqlType(Family.DECIMAL, Math.min(Math.max(usual.size(), whole + scale), MAX_PRECISION), scale);
    }

    /**
     * The type for a column that a further node fills too. The first node's type stays, except that a decimal grows to
     * hold both, and that the nodes of derived types get text if they disagree.
     */
    static SqlType wider(SqlType first, SqlType further, boolean derived) {
        if (first.family() == Family.DECIMAL && further.family() == Family.DECIMAL) {
            int scale = Math.max(first.scale(), further.scale());
            int whole = Math.max(first.size() - first.scale(), further.size() - further.scale());
            return new SqlType(Family.DECIMAL, Math.min(whole + scale, MAX_PRECISION), scale);
        }
        return derived && first.family() != further.family() ? SqlType.TEXT : first;
    }

    private static Family family(BuiltInType type) {
        return switch (type) {
            case BOOLEAN -> Family.BOOLEAN;
            case INT -> Family.INT;
            case LONG -> Family.BIGINT;
            case DECIMAL, UNSIGNED_LONG -> Family.DECIMAL;
            case DOUBLE -> Family.DOUBLE;
            case DATE -> Family.DATE;
            case TIME -> Family.TIME;
            case DATE_TIME -> Family.TIMESTAMP;
            case BASE64_BINARY, HEX_BINARY -> Family.BINARY;
            case STRING, ID, IDREF, IDREFS, NMTOKEN, NMTOKENS -> Family.TEXT;
        };
    }
}
