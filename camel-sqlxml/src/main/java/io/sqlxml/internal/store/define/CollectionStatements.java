package io.sqlxml.internal.store.define;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Catalog;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.store.catalog.Catalogue;
import io.sqlxml.internal.store.catalog.Entry;
import io.sqlxml.internal.store.catalog.Entry.What;
import io.sqlxml.internal.store.define.Source.Action;
import io.sqlxml.internal.store.schema.SchemaCollection;
import io.sqlxml.internal.store.table.Backfill;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.table.XmlColumn;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** CREATE, ALTER and DROP XML SCHEMA COLLECTION. */
final class CollectionStatements {
    private CollectionStatements() {}

    static Action create(Source source) {
        TableName name = source.qualifiedName();
        source.in().expect("AS");
        String text = source.in().string();
        source.end();
        return new Action(name.schema(), edit -> {
            if (!edit.catalogue().schemasOf(name.name()).isEmpty()) {
                throw Failure.definition("The XML schema collection " + name
                        + " already exists. Add to it with ALTER, or choose another name.");
            }
            SchemaCollection unused = new SchemaCollection(name.name(), List.of(text));
            edit.add(What.SCHEMA, "", "", name.name(), text);
        });
    }

    static Action alter(Source source) {
        TableName name = source.qualifiedName();
        source.in().expect("ADD");
        String text = source.in().string();
        source.end();
        return new Action(name.schema(), edit -> {
            List<Entry> parts = existing(edit, name);
            SchemaCollection before = new SchemaCollection(
                    name.name(), parts.stream().map(Entry::detail).toList());
            SchemaCollection after = before.plus(text);
            for (Entry use : before.isLax() ? uses(edit, name) : List.<Entry>of()) {
                StoredTable table = edit.table(use.table());
                Backfill.check(
                        edit.session,
                        table,
                        new XmlColumn(
                                table.table(),
                                table.column(use.column()),
                                () -> after,
                                use.detail().equals("DOCUMENT")));
            }
            edit.add(What.SCHEMA, "", "", parts.get(0).name(), text);
        });
    }

    static Action drop(Source source) {
        TableName name = source.qualifiedName();
        source.end();
        return new Action(name.schema(), edit -> {
            List<Entry> parts = existing(edit, name);
            List<Entry> uses = uses(edit, name);
            if (!uses.isEmpty()) {
                throw Failure.definition("The XML schema collection " + name
                                + " cannot be dropped while it is in use by column "
                                + uses.get(0).table() + "." + uses.get(0).column() + ". Untype or drop that first.")
                        .inTable(uses.get(0).table());
            }
            edit.remove(parts::contains);
        });
    }

    /** The entries of a collection, which has to exist. */
    static List<Entry> existing(Edit edit, TableName name) throws SQLException {
        Catalogue catalogue = edit.catalogue();
        List<Entry> parts = catalogue.schemasOf(name.name());
        boolean elsewhere = name.schema() != null
                && !new Catalog(edit.session).findSchema(name.schema()).equals(Optional.of(catalogue.schema()));
        if (parts.isEmpty() || elsewhere) {
            throw Failure.definition("The XML schema collection " + name + " does not exist in schema "
                    + catalogue.schema() + ". Create it there: a table can use only those of its own schema.");
        }
        return parts;
    }

    /** A table that plain SQL has dropped is no use. */
    private static List<Entry> uses(Edit edit, TableName name) throws SQLException {
        List<Entry> uses = new ArrayList<>();
        for (Entry entry : edit.catalogue().entries()) {
            if (entry.is(What.COLUMN) && entry.name().equalsIgnoreCase(name.name())) {
                if (edit.find(entry.table()).isPresent()) {
                    uses.add(entry);
                } else {
                    edit.remove(other -> other.table().equals(entry.table()));
                }
            }
        }
        return uses;
    }
}
