package io.sqlxml.internal.store.define;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.jdbc.Catalog;
import io.sqlxml.internal.jdbc.Column;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.jdbc.ddl.Ddl;
import io.sqlxml.internal.jdbc.ddl.SqlType;
import io.sqlxml.internal.store.catalog.Entry;
import io.sqlxml.internal.store.catalog.Entry.What;
import io.sqlxml.internal.store.define.Source.Action;
import io.sqlxml.internal.store.select.Constraint;
import io.sqlxml.internal.store.table.Promotion;
import io.sqlxml.internal.store.table.PropertyTable;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.xquery.ValueType;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.Expr;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The three forms that SQL Server lacks: promoted columns, constraints with methods, and property tables. */
final class DerivedStatements {
    private DerivedStatements() {}

    private static String columnType(Edit edit, @Nullable ValueType type) {
        return type == null
                ? edit.sql.longText()
                : Ddl.of(edit.session.dialect())
                        .typeName(SqlType.parse(type.written()).orElseThrow());
    }

    /** After {@code ALTER TABLE t ADD}. */
    static Action promote(Source source, TableName on) {
        String name = source.name();
        source.in().expect("AS");
        String text = source.rest().replaceFirst("(?i)\\s*\\bPERSISTED$", "");
        Expr.Method call = Promotion.call(text);
        return new Action(on.schema(), edit -> {
            StoredTable table = edit.table(on.name());
            Column column = Building.source(table, ((Expr.Name) call.target()).last(), "The promoted column " + name);
            XmlMethod method = Promotion.method(call, edit.store);
            method.query().columns().forEach(table::namedInQuery);
            if (table.table().findColumn(name, edit.session.dialect()).isPresent()) {
                throw Failure.definition("Table " + on + " already has a column " + name + ". Choose another name.")
                        .inTable(on.name())
                        .inColumn(name);
            }
            Building.watch(edit, table);
            String alter = "ALTER TABLE " + table.table().sql();
            String quoted = Ddl.of(edit.session.dialect()).name(name);
            edit.session.execute(alter + " ADD " + quoted + " " + columnType(edit, method.valueType()));
            edit.session.commit();
            edit.onFailure(() -> edit.session.execute(alter + " DROP COLUMN " + quoted));
            Building.fill(
                    edit,
                    edit.add(
                            What.PROMOTED,
                            table.table().name(),
                            column.name(),
                            edit.session.dialect().storedName(name),
                            text),
                    List.of());
        });
    }

    /** After {@code ALTER TABLE t ADD}. */
    static Action check(Source source, TableName on, boolean checksRows) {
        String given = source.in().take("CONSTRAINT") ? source.name() : null;
        source.in().expect("CHECK");
        int start = source.in().peek().start();
        source.in().skipParentheses();
        String condition = source.since(start);
        source.end();
        return new Action(on.schema(), edit -> {
            StoredTable table = edit.table(on.name());
            String name = given != null
                    ? given
                    : "ck_" + on.name() + "_" + Sha256.of(condition).substring(0, 8);
            if (table.entries(What.CHECK).stream()
                    .anyMatch(entry -> entry.name().equalsIgnoreCase(name))) {
                throw Failure.definition("Table " + on + " already has a constraint " + name + ". Choose another name.")
                        .inTable(on.name());
            }
            edit.hold(table.table());
            Constraint constraint = new Constraint(
                    edit.add(What.CHECK, table.table().name(), "", name, condition),
                    table,
                    edit.session.dialect(),
                    false);
            if (checksRows) {
                constraint.check(edit.session, List.of());
            }
        });
    }

    static Action createPropertyTable(Source source) {
        TableName name = source.qualifiedName();
        source.in().expect("ON");
        TableName on = source.qualifiedName();
        String written = source.in().inParentheses(source::name);
        String clauses = source.rest();
        return new Action(on.schema(), edit -> {
            StoredTable table = edit.table(on.name());
            Column column = Building.source(table, written, "The property table " + name);
            PropertyTable.Layout layout = PropertyTable.Layout.read(clauses, edit.store.engine());
            if (name.schema() != null
                    && !new Catalog(edit.session)
                            .findSchema(name.schema())
                            .equals(Optional.of(table.table().schema()))) {
                throw Failure.definition("The property table " + name + " has to be in the schema of table " + on
                        + ". Correct the name.");
            } else if (edit.find(name.name()).isPresent()) {
                throw Failure.definition("A table " + name + " already exists. Give the property table another name.")
                        .inTable(name.name());
            }
            Building.watch(edit, table);
            String quoted = edit.object(name.name());
            List<String> key = table.keys().theirs();
            edit.onFailure(() -> edit.session.execute("DROP TABLE IF EXISTS " + quoted));
            edit.sql.createLike(edit.session, quoted, table.table().sql(), key, key);
            String add = "ALTER TABLE " + quoted + " ADD ";
            edit.session.execute(add + PropertyTable.ORDINAL + " INT NOT NULL");
            for (PropertyTable.Property property : layout.properties()) {
                edit.session.execute(add + Ddl.of(edit.session.dialect()).name(property.name()) + " "
                        + columnType(edit, property.type()));
            }
            edit.session.execute(add + "PRIMARY KEY (" + String.join(", ", key) + ", " + PropertyTable.ORDINAL + ")");
            String stored = edit.session.dialect().storedName(name.name());
            Entry entry = edit.add(What.PROPERTY, table.table().name(), column.name(), stored, clauses);
            Building.fill(edit, entry, List.of());
        });
    }
}
