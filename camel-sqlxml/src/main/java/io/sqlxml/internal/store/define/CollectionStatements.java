package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import io.sqlxml.internal.store.define.StatementParser.Action;
import io.sqlxml.internal.store.schema.SchemaCollection;
import io.sqlxml.internal.store.table.Backfill;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.table.XmlColumn;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Parses and runs CREATE, ALTER and DROP XML SCHEMA COLLECTION. */
final class CollectionStatements {
    private CollectionStatements() {}

    static Action create(StatementParser parser) {
        TableName name = parser.qualifiedName();
        parser.in().expect("AS");
        String text = parser.in().string();
        parser.end();
        return new Action(name.schema(), change -> {
            if (!change.definitions().schemasOf(name.name()).isEmpty()) {
                throw Failure.definition("The XML schema collection " + name
                        + " already exists. Add to it with ALTER, or choose another name.");
            }
            SchemaCollection unused = new SchemaCollection(name.name(), List.of(text));
            change.add(DefinitionKind.SCHEMA, "", "", name.name(), text);
        });
    }

    static Action alter(StatementParser parser) {
        TableName name = parser.qualifiedName();
        parser.in().expect("ADD");
        String text = parser.in().string();
        parser.end();
        return new Action(name.schema(), change -> {
            List<Definition> parts = existing(change, name);
            SchemaCollection before = new SchemaCollection(
                    name.name(), parts.stream().map(Definition::detail).toList());
            SchemaCollection after = before.plus(text);
            for (Definition use : before.isLax() ? uses(change, name) : List.<Definition>of()) {
                StoredTable table = change.table(use.table());
                Backfill.check(
                        change.session,
                        table,
                        new XmlColumn(
                                table.table(),
                                table.column(use.column()),
                                () -> after,
                                use.detail().equals("DOCUMENT")));
                DerivedDataBuilder.recompute(change, table, table.column(use.column()));
            }
            change.add(DefinitionKind.SCHEMA, "", "", parts.get(0).name(), text);
        });
    }

    static Action drop(StatementParser parser) {
        TableName name = parser.qualifiedName();
        parser.end();
        return new Action(name.schema(), change -> {
            List<Definition> parts = existing(change, name);
            List<Definition> uses = uses(change, name);
            if (!uses.isEmpty()) {
                throw Failure.definition("The XML schema collection " + name
                                + " cannot be dropped while it is in use by column "
                                + uses.get(0).table() + "." + uses.get(0).column() + ". Untype or drop that first.")
                        .inTable(uses.get(0).table());
            }
            change.remove(parts::contains);
        });
    }

    /** Returns the entries of a collection, or fails if it does not exist in this schema. */
    static List<Definition> existing(SchemaChange change, TableName name) throws SQLException {
        DefinitionCatalog definitions = change.definitions();
        List<Definition> parts = definitions.schemasOf(name.name());
        boolean elsewhere = change.isOutside(definitions.schema(), name);
        if (parts.isEmpty() || elsewhere) {
            throw Failure.definition("The XML schema collection " + name + " does not exist in schema "
                    + definitions.schema() + ". Create it there: a table can use only those of its own schema.");
        }
        return parts;
    }

    /**
     * Returns the columns that are typed with the collection. If a column's table has been dropped by plain SQL, it
     * does not count, and that table's definitions are removed.
     */
    private static List<Definition> uses(SchemaChange change, TableName name) throws SQLException {
        List<Definition> uses = new ArrayList<>();
        for (Definition entry : change.definitions().entries()) {
            if (entry.is(DefinitionKind.COLUMN) && entry.name().equalsIgnoreCase(name.name())) {
                if (change.find(entry.table()).isPresent()) {
                    uses.add(entry);
                } else {
                    change.remove(other -> other.table().equals(entry.table()));
                }
            }
        }
        return uses;
    }
}
