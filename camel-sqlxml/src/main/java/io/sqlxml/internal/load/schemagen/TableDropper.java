package io.sqlxml.internal.load.schemagen;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Catalog.Referrer;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.error.Failure;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Drops a mapping's tables for the option {@code sgDropTables}, each before the tables that it refers to. If a table
 * outside the mapping has a foreign key to one of them, it fails before dropping anything.
 */
final class TableDropper {

    private final Session session;
    private final Map<String, Set<Referrer>> referrers = new LinkedHashMap<>();
    private final Set<String> visited = new HashSet<>();
    private final Set<String> order = new LinkedHashSet<>();

    private TableDropper(Session session) {
        this.session = session;
    }

    static void drop(Session session, List<TableDefinition> definitions) throws SQLException {
        Catalog catalog = new Catalog(session);
        List<Table> tables = new ArrayList<>();
        for (TableDefinition definition : definitions) {
            catalog.find(definition.name()).filter(table -> !table.view()).ifPresent(tables::add);
        }
        TableDropper dropper = new TableDropper(session);
        for (Table table : tables) {
            dropper.referrers.put(table.sql(), catalog.referrers(table));
        }
        for (Table table : tables) {
            dropper.requireNoExternalReferrer(table);
        }
        for (Table table : tables) {
            dropper.visit(table.sql());
        }
        if (!tables.isEmpty()) {
            session.dialect().ddl().drop(session, List.copyOf(dropper.order));
        }
    }

    private void requireNoExternalReferrer(Table table) {
        for (Referrer referrer : requireNonNull(referrers.get(table.sql()))) {
            if (!referrers.containsKey(referrer.table())) {
                throw Failure.definition("sgDropTables cannot drop table " + table.name() + ", since table "
                                + referrer.table() + ", which the mapping does not name, refers to it."
                                + " Drop that foreign key, or leave sgDropTables out.")
                        .inTable(table.name());
            }
        }
    }

    private void visit(String table) throws SQLException {
        if (!visited.add(table)) {
            return;
        }
        for (Referrer referrer : requireNonNull(referrers.get(table))) {
            visit(referrer.table());
            if (!order.contains(referrer.table()) && !referrer.table().equals(table)) {
                // The foreign keys form a cycle, so no order of drops works until one of them is removed.
                session.execute("ALTER TABLE " + referrer.table() + " DROP CONSTRAINT "
                        + session.dialect().quote(referrer.constraint()));
            }
        }
        order.add(table);
    }
}
