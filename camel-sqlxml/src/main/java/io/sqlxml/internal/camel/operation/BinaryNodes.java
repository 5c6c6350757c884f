package io.sqlxml.internal.camel.operation;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.forxml.XmlResult.BinaryEncoding;
import io.sqlxml.internal.mapping.BuiltInType;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.value.ValueKind;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the attributes and elements of a view that show binary columns, so that a mark can bind their bytes. */
final class BinaryNodes {
    private BinaryNodes() {}

    /** Where several nodes have one name, the first in the mapping counts. */
    static Map<String, BinaryEncoding> of(Mapping mapping, Database database) {
        Map<String, BinaryEncoding> binary = new HashMap<>();
        Map<TableName, Optional<Table>> tables = new HashMap<>();
        Set<String> seen = new HashSet<>();
        try (Session session = database.open()) {
            try {
                Catalog catalog = new Catalog(session);
                for (MappingNode node : mapping.nodes()) {
                    TableName table = node.table();
                    String field = node.field();
                    if (table == null || field == null || !seen.add(node.name().getLocalPart())) {
                        continue;
                    }
                    if (!tables.containsKey(table)) {
                        tables.put(table, catalog.find(table));
                    }
                    if (requireNonNull(tables.get(table))
                            .flatMap(found -> found.findColumn(field, session.dialect()))
                            .filter(column -> column.type().kind() == ValueKind.BINARY)
                            .isPresent()) {
                        binary.put(
                                node.name().getLocalPart(),
                                node.type() == BuiltInType.HEX_BINARY ? BinaryEncoding.HEX : BinaryEncoding.BASE64);
                    }
                }
            } catch (SQLException e) {
                throw session.dialect().failure("The tables could not be looked up", e);
            }
        }
        return binary;
    }
}
