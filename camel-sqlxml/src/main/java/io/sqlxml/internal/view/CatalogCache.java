package io.sqlxml.internal.view;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.RelationshipStep;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Caches the tables and columns that a view has looked up in the database's catalog. This class is thread-safe. */
final class CatalogCache {
    private record ColumnKey(TableName table, String column) {}

    private final Map<TableName, Table> tables = new ConcurrentHashMap<>();
    private final Map<ColumnKey, Column> columns = new ConcurrentHashMap<>();
    private final Set<MappingNode> checked = ConcurrentHashMap.newKeySet();
    private volatile @Nullable Mapping mapping;

    /** Returns the mapping without the optional nodes that this database has no place for. */
    Mapping restricted(Mapping whole, Session session) throws SQLException {
        Mapping known = mapping;
        if (known == null) {
            known = whole.restrictedForView(session);
            mapping = known;
        }
        return known;
    }

    /** Returns a resolver that uses this cache, and the session for anything not yet in it. */
    TableResolver on(Session session) {
        ViewSyntax syntax = session.dialect().viewSyntax();
        return new TableResolver() {
            @Override
            public Table table(TableName name) {
                Table table = tables.get(name);
                if (table == null) {
                    try {
                        table = new Catalog(session).table(name);
                    } catch (SQLException e) {
                        throw session.dialect().failure("The catalogue could not be read", e);
                    }
                    tables.put(name, table);
                }
                return table;
            }

            @Override
            public Column column(TableName table, String name) {
                Table found = table(table);
                return columns.computeIfAbsent(
                        new ColumnKey(table, name), key -> found.column(name, session.dialect()));
            }

            @Override
            public ViewSyntax syntax() {
                return syntax;
            }

            @Override
            public boolean isAssumed() {
                return false;
            }
        };
    }

    /** Checks that every table and column mapped under a top-level element exists, even if no row would lead to it. */
    void check(MappingNode top, TableResolver catalog) {
        if (checked.contains(top)) {
            return;
        }
        Set<MappingNode> seen = new HashSet<>(Set.of(top));
        Deque<MappingNode> pending = new ArrayDeque<>(seen);
        while (!pending.isEmpty()) {
            MappingNode node = pending.remove();
            try {
                checkNames(node, catalog);
            } catch (Failure failure) {
                throw failure.atPath(node.path());
            }
            node.members().stream().filter(seen::add).forEach(pending::add);
        }
        checked.add(top);
    }

    private static void checkNames(MappingNode node, TableResolver catalog) {
        TableName table = node.table();
        if (table == null) {
            return;
        }
        catalog.table(table);
        Stream.concat(Stream.of(node.field(), node.limitField(), node.overflowField()), node.keyFields().stream())
                .filter(Objects::nonNull)
                .forEach(name -> catalog.column(table, name));
        for (RelationshipStep relationship : node.relationshipSteps()) {
            relationship.parentKey().forEach(name -> catalog.column(relationship.parent(), name));
            relationship.childKey().forEach(name -> catalog.column(relationship.child(), name));
        }
    }
}
