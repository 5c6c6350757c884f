package io.sqlxml.internal.load.schemagen;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.db.TableDefinition.ColumnDefinition;
import io.sqlxml.internal.db.TableDefinition.Reference;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.mapping.BuiltInType;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Derives from a mapping the tables that schemaGen creates, with their columns, types and keys. It needs no database.
 */
final class TableDesigner {
    private static final class DraftTable {
        final TableName name;
        final Map<String, DraftColumn> columns = new LinkedHashMap<>();
        final Set<Reference> references = new LinkedHashSet<>();

        @Nullable
        DraftColumn id;

        @Nullable
        DraftColumn generated;

        DraftTable(TableName name) {
            this.name = name;
        }
    }

    private static final class DraftColumn {
        final DraftTable table;
        final String name;

        @Nullable
        SqlType type;
        /** Whether a load takes its value from a node. */
        boolean hasNode;
        /** Whether it gets a value from a relationship or from {@code sql:limit-value}. */
        boolean supplied;

        /** Whether {@code sql:datatype} gives its type. */
        boolean typeIsFixed;

        /** Whether it identifies a row or joins it to others. */
        boolean key;

        DraftColumn(DraftTable table, String name) {
            this.table = table;
            this.name = name;
        }
    }

    private record KeyColumnPair(DraftColumn from, DraftColumn to, boolean wholeKey, MappingNode node) {}

    private final Map<String, DraftTable> tables = new LinkedHashMap<>();
    private final List<KeyColumnPair> pairs = new ArrayList<>();

    private TableDesigner() {}

    static List<TableDefinition> of(Mapping mapping, boolean useId) {
        TableDesigner designer = new TableDesigner();
        mapping.tables().forEach(designer::table);
        List<MappingNode> nodes =
                mapping.nodes().stream().filter(node -> node.table() != null).toList();
        nodes.forEach(node -> designer.addField(node, useId));
        nodes.forEach(designer::addKeys);
        nodes.forEach(designer::addLimit);
        nodes.forEach(designer::markKeyFields);
        designer.pairs.forEach(TableDesigner::generateIfUnfilled);
        designer.copyKeyTypes();
        designer.addForeignKeys();
        nodes.forEach(designer::addOverflow);
        return designer.tables.values().stream().map(TableDesigner::finish).toList();
    }

    private DraftTable table(TableName name) {
        return tables.computeIfAbsent(name.key(), key -> new DraftTable(name));
    }

    private DraftColumn column(@Nullable TableName tableName, String name) {
        DraftTable table = table(requireNonNull(tableName));
        return table.columns.computeIfAbsent(name.toLowerCase(Locale.ROOT), key -> new DraftColumn(table, name));
    }

    /**
     * Adds the column of a node. A node that only refers to rows, such as an IDREFS attribute, decides the column's
     * type only if no other node maps to that column.
     */
    private void addField(MappingNode node, boolean useId) {
        if (node.field() == null) {
            return;
        }
        DraftColumn column = column(node.table(), node.field());
        if (column.type == null || (!column.hasNode && !node.makesNoRecord())) {
            column.type = ColumnTypeMapper.of(node);
        } else if (column.hasNode && !node.makesNoRecord() && node.datatype() == null && !column.typeIsFixed) {
            column.type = ColumnTypeMapper.wider(
                    column.type, ColumnTypeMapper.of(node), !node.derivedTypes().isEmpty());
        }
        column.typeIsFixed |= node.datatype() != null;
        column.key |= node.type() == BuiltInType.ID;
        column.hasNode |= !node.makesNoRecord();
        if (useId && node.type() == BuiltInType.ID && column.table.id == null) {
            column.table.id = column;
            column.type = requireNonNull(column.type).asKey();
        }
    }

    private void addKeys(MappingNode node) {
        for (List<KeyPropagation> key : KeyPropagation.of(node)) {
            for (KeyPropagation propagation : key) {
                DraftColumn from = column(propagation.from(), propagation.fromColumn());
                DraftColumn to = column(propagation.to(), propagation.toColumn());
                from.key = true;
                to.key = true;
                to.supplied |= !node.makesNoRecord();
                pairs.add(new KeyColumnPair(from, to, key.size() == 1, node));
            }
        }
    }

    private void markKeyFields(MappingNode node) {
        Map<String, DraftColumn> columns = table(requireNonNull(node.table())).columns;
        node.keyFields().stream()
                .map(name -> columns.get(name.toLowerCase(Locale.ROOT)))
                .filter(Objects::nonNull)
                .forEach(column -> column.key = true);
    }

    private void addLimit(MappingNode node) {
        if (node.limitField() != null) {
            DraftColumn column = column(node.table(), node.limitField());
            column.supplied |= node.limitValue() != null;
        }
    }

    private void addOverflow(MappingNode node) {
        if (node.overflowField() != null) {
            DraftColumn column = column(node.table(), node.overflowField());
            column.type = column.type != null ? column.type : SqlType.of(SqlType.Family.XML);
        }
    }

    private static void generateIfUnfilled(KeyColumnPair pair) {
        DraftColumn key = pair.from();
        if (key.hasNode || key.supplied || pair.to().hasNode || pair.node().makesNoRecord()) {
            return;
        }
        DraftColumn first = key.table.generated;
        if (first != null && !first.equals(key)) {
            throw Failure.definition("Nothing fills the keys " + first.name + " and " + key.name + " of table "
                            + key.table.name + ", and schemaGen can generate only one. Map a node to the other,"
                            + " or let the relationships use one key column.")
                    .atPath(pair.node().path())
                    .inTable(key.table.name.toString())
                    .inColumn(key.name);
        }
        key.table.generated = key;
        key.type = SqlType.of(SqlType.Family.BIGINT);
    }

    /**
     * Gives an untyped key column the type of the column it is paired with. This repeats until nothing changes, since a
     * key may pass through several tables before it reaches a column whose type a node declares.
     */
    private void copyKeyTypes() {
        boolean changed = true;
        while (changed) {
            changed = false;
            for (KeyColumnPair pair : pairs) {
                if ((pair.from().type == null) != (pair.to().type == null)) {
                    SqlType known = pair.from().type != null ? pair.from().type : pair.to().type;
                    pair.from().type = known;
                    pair.to().type = known;
                    changed = true;
                }
            }
        }
    }

    private void addForeignKeys() {
        List<KeyColumnPair> foreign = pairs.stream()
                .filter(pair -> pair.wholeKey()
                        && pair.from().equals(pair.from().table.id)
                        && !pair.from().equals(pair.to()))
                .toList();
        // A foreign key takes the type of its primary key, which may itself be a foreign key. Each round carries the
        // type one table further.
        for (int round = 0; round < tables.size(); round++) {
            foreign.forEach(pair -> pair.to().type = pair.from().type);
        }
        for (KeyColumnPair pair : foreign) {
            pair.to().table.references.add(new Reference(pair.to().name, pair.from().table.name, pair.from().name));
        }
    }

    private static TableDefinition finish(DraftTable table) {
        List<ColumnDefinition> columns = table.columns.values().stream()
                .map(column -> new ColumnDefinition(
                        column.name,
                        Objects.requireNonNullElse(column.type, SqlType.TEXT),
                        column.equals(table.generated),
                        column.key,
                        null))
                .toList();
        DraftColumn key = table.id != null ? table.id : table.generated;
        return new TableDefinition(table.name, columns, key == null ? null : key.name, List.copyOf(table.references));
    }
}
