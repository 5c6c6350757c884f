package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Tells whether there is a place for a node that is mapped only if its table and columns exist. */
@FunctionalInterface
interface ExistingColumns {
    /** Stands for the tables that schemaGen would create. */
    ExistingColumns ALL = (table, columns) -> true;

    boolean has(TableName table, List<String> columns);

    static ExistingColumns in(Session session) throws SQLException {
        Catalog catalog = new Catalog(session);
        Map<TableName, Optional<Table>> tables = new HashMap<>();
        return (name, columns) -> tables.computeIfAbsent(name, key -> {
                    try {
                        return catalog.find(key);
                    } catch (SQLException e) {
                        throw session.dialect().failure("The tables could not be looked up", e);
                    }
                })
                .filter(table -> columns.stream()
                        .allMatch(column ->
                                table.findColumn(column, session.dialect()).isPresent()))
                .isPresent();
    }
}
