package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.define.StatementParser.Action;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.tsql.syntax.TokenStream;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Parses and runs ALTER TABLE. Clauses that add an xml column, a promoted column or a CHECK with xml methods go to the
 * classes for those. Anything else is passed to the database as written, unless it would break a definition, for
 * example by renaming a column that has an XML index.
 */
final class AlterTableStatement {
    private static final Set<String> NON_COLUMN_KEYWORDS =
            Set.of("CONSTRAINT", "PRIMARY", "FOREIGN", "INDEX", "KEY", "CHECK", "PARTITION");

    private final StatementParser parser;
    private final TokenStream in;
    private final TableName tableName;
    private final List<String> droppedColumns = new ArrayList<>();
    private final List<String> droppedConstraints = new ArrayList<>();
    private final List<String> renamed = new ArrayList<>();
    private final List<String> retyped = new ArrayList<>();
    private boolean dropsKey;
    private boolean renamesTable;
    private int clauses;

    private AlterTableStatement(StatementParser parser, TableName tableName) {
        this.parser = parser;
        this.in = parser.in();
        this.tableName = tableName;
    }

    static @Nullable Action read(StatementParser parser) {
        TokenStream in = parser.in();
        in.accept("IF", "EXISTS");
        in.accept("ONLY");
        TableName tableName = parser.qualifiedName();
        boolean checksRows = in.accept("WITH", "CHECK") || !in.accept("WITH", "NOCHECK");
        if (in.accept("ADD")) {
            in.accept("COLUMN");
            if (!parser.hasMethodAhead()) {
                return TableStatements.addColumns(parser, tableName);
            }
            return in.lookingAt("CONSTRAINT") || in.lookingAt("CHECK")
                    ? ExtensionStatements.check(parser, tableName, checksRows)
                    : ExtensionStatements.promote(parser, tableName);
        } else if (in.lookingAt("ALTER", "COLUMN") && parser.seesXmlType(3)) {
            in.expect("ALTER", "COLUMN");
            return TableStatements.adopt(parser, tableName, parser.name());
        }
        AlterTableStatement alter = new AlterTableStatement(parser, tableName);
        alter.readClauses();
        return new Action(tableName.schema(), alter::run);
    }

    private void readClauses() {
        do {
            clauses++;
            if (in.accept("DROP", "CONSTRAINT")) {
                in.accept("IF", "EXISTS");
                droppedConstraints.add(parser.name());
            } else if (in.accept("DROP", "PRIMARY", "KEY")) {
                dropsKey = true;
            } else if (in.accept("DROP")) {
                addName(droppedColumns);
            } else if (in.accept("RENAME", "COLUMN") || in.accept("CHANGE")) {
                addName(renamed);
            } else if (in.accept("RENAME")) {
                renamesTable = !in.lookingAtAny(NON_COLUMN_KEYWORDS)
                        && (in.lookingAt("TO") || !in.peek(1).is("TO"));
                addName(renamed);
            } else if (in.accept("ALTER") || in.accept("MODIFY")) {
                in.accept("COLUMN");
                boolean keepsType = Stream.of("SET", "DROP", "RESTART", "ADD").anyMatch(in.peek(1)::is)
                        && !in.peek(2).is("DATA");
                addName(in.peek(1).is("RENAME") ? renamed : keepsType ? new ArrayList<>() : retyped);
            } else if (!droppedColumns.isEmpty() && in.lookingAtName() && !in.lookingAt("ADD")) {
                addName(droppedColumns);
            }
            parser.skipItem();
        } while (in.accept(","));
    }

    private void addName(List<String> names) {
        in.accept("COLUMN");
        in.accept("IF", "EXISTS");
        if (!in.lookingAtAny(NON_COLUMN_KEYWORDS) && in.lookingAtName()) {
            names.add(parser.name());
        }
    }

    private List<Column> columns(SchemaChange change, Table table, List<String> names) {
        return names.stream()
                .flatMap(name -> table.findColumn(name, change.session.dialect()).stream())
                .toList();
    }

    private void run(SchemaChange change) throws SQLException {
        Table found = change.find(tableName.name()).orElse(null);
        List<Definition> entries = found == null
                ? List.of()
                : change.definitions().entries().stream()
                        .filter(entry -> entry.table().equals(found.name())
                                || (entry.is(DefinitionKind.PROPERTY)
                                        && entry.name().equals(found.name())))
                        .toList();
        if (found == null || entries.isEmpty()) {
            DefinitionScript.executeAsWritten(change.session, parser.text());
            return;
        }
        StoredTable table = change.bind(found);
        List<Definition> checks = table.entries(DefinitionKind.CHECK).stream()
                .filter(entry -> droppedConstraints.stream().anyMatch(entry.name()::equalsIgnoreCase))
                .toList();
        if (!checks.isEmpty()) {
            if (clauses > 1) {
                throw Failure.definition("The constraint " + checks.get(0).name()
                        + " has to be dropped by a statement of its own. Split the statement.");
            }
            change.remove(checks::contains);
            return;
        }
        List<Column> dropped = columns(change, found, droppedColumns);
        List<Column> changed = columns(
                change,
                found,
                Stream.of(droppedColumns, renamed, retyped)
                        .flatMap(List::stream)
                        .toList());
        Definition owner = entries.stream()
                .filter(entry -> !entry.table().equals(found.name()))
                .findFirst()
                .orElse(null);
        if (renamesTable || (owner != null && !(dropped.isEmpty() && renamed.isEmpty()))) {
            throw refusal(
                    "Table " + tableName + " cannot be renamed or reshaped", owner != null ? owner : entries.get(0));
        } else if (dropsKey || !Collections.disjoint(changed, found.primaryKey()) || dropsKeyByName(change, found)) {
            DependentDefinitions.refuseKeyChange(table);
        }
        for (Column column : columns(change, found, renamed)) {
            for (Definition entry : DependentDefinitions.of(table, column)) {
                throw refusal("Column " + tableName + "." + column.name() + " cannot be renamed", entry);
            }
        }
        changed.forEach(column ->
                DependentDefinitions.refuseIfIndexed(table, column, dropped.contains(column) ? "dropped" : "altered"));
        execute(change, table, dropped);
    }

    /**
     * Runs the statement. Dropping an xml column also drops what depends on its XML: promoted columns, property tables
     * and constraints. If any other definition reads a dropped column, the statement is refused.
     */
    private void execute(SchemaChange change, StoredTable table, List<Column> dropped) throws SQLException {
        Set<Column> droppedWithPromoted = new LinkedHashSet<>(dropped);
        dropped.forEach(column -> table.entries(DefinitionKind.PROMOTED, column)
                .forEach(entry -> droppedWithPromoted.add(table.column(entry.name()))));
        Set<Definition> obsolete = new HashSet<>();
        for (Column column : droppedWithPromoted) {
            DependentDefinitions.of(table, column).stream()
                    .filter(entry -> DependentDefinitions.belongsTo(entry, column)
                            || (entry.is(DefinitionKind.CHECK) && table.isXmlColumn(column)))
                    .forEach(obsolete::add);
        }
        for (Column column : droppedWithPromoted) {
            for (Definition entry : DependentDefinitions.of(table, column)) {
                if (!obsolete.contains(entry)) {
                    throw refusal("Column " + tableName + "." + column.name() + " cannot be dropped", entry);
                }
            }
        }
        change.blockWriters(table.table());
        DefinitionScript.executeAsWritten(change.session, parser.text());
        change.remove(obsolete::contains);
        for (Column column : droppedWithPromoted) {
            if (!dropped.contains(column)) {
                change.session.execute("ALTER TABLE " + table.table().sql() + " DROP COLUMN " + column.sql());
            }
        }
    }

    private boolean dropsKeyByName(SchemaChange change, Table table) throws SQLException {
        String name = new Catalog(change.session).primaryKeyName(table);
        return droppedConstraints.stream().anyMatch(dropped -> dropped.equalsIgnoreCase(name));
    }

    private Failure refusal(String what, Definition entry) {
        return Failure.definition(what + " while the store keeps " + DependentDefinitions.describe(entry)
                        + " for it. Drop that first.")
                .inTable(tableName.name());
    }
}
