package io.sqlxml.internal.load.schemagen;

import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.SqlType.Family;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.BuiltInType;
import io.sqlxml.internal.mapping.MappingNode;

/**
 * Chooses the SQL type of the column that a node fills: the node's {@code sql:datatype} if it has one, otherwise the
 * type that corresponds to its XML type.
 */
final class ColumnTypeMapper {
    private ColumnTypeMapper() {}

    static SqlType of(MappingNode node) {
        String datatype = node.datatype();
        if (datatype == null) {
            return SqlType.of(node.holdsMarkup() ? Family.XML : family(node.type()));
        }
        if (datatype.equals("decimal") || datatype.equals("numeric")) {
            // In SQL Server a bare decimal has no decimal places, which would silently round every value.
            return SqlType.of(Family.DECIMAL);
        }
        return SqlType.parse(datatype)
                .orElseThrow(() -> Failure.definition("sql:datatype=\"" + datatype + "\" is not a SQL Server type, so"
                                + " schemaGen cannot create column " + node.field() + ". Write one such as"
                                + " nvarchar(40), int or decimal(9,2). (" + node.location() + ")")
                        .atPath(node.path())
                        .inTable(String.valueOf(node.table()))
                        .inColumn(node.field()));
    }

    private static Family family(BuiltInType type) {
        return switch (type) {
            case BOOLEAN -> Family.BOOLEAN;
            case INT -> Family.INT;
            case LONG -> Family.BIGINT;
            case DECIMAL -> Family.DECIMAL;
            case DOUBLE -> Family.DOUBLE;
            case DATE -> Family.DATE;
            case TIME -> Family.TIME;
            case DATE_TIME -> Family.TIMESTAMP;
            case BASE64_BINARY, HEX_BINARY -> Family.BINARY;
            case STRING, ID, IDREF, IDREFS, NMTOKEN, NMTOKENS -> Family.TEXT;
        };
    }
}
