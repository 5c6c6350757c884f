package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.define.StatementParser.Action;
import io.sqlxml.internal.store.select.CheckConstraint;
import io.sqlxml.internal.store.table.PromotedColumn;
import io.sqlxml.internal.store.table.PropertyTable;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.xquery.ValueMethodType;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.syntax.Expr;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The three forms that SQL Server lacks: promoted columns, constraints with methods, and property tables. */
final class DerivedDataStatements {
    private DerivedDataStatements() {}

    private static String columnType(SchemaChange change, @Nullable ValueMethodType type) {
        return type == null
                ? change.sql.longText()
                : change.session
                        .dialect()
                        .ddl()
                        .typeName(SqlType.parse(type.written()).orElseThrow());
    }

    /** After {@code ALTER TABLE t ADD}. */
    static Action promote(StatementParser source, TableName on) {
        String name = source.name();
        source.in().expect("AS");
        String text = source.rest().replaceFirst("(?i)\\s*\\bPERSISTED$", "");
        Expr.Method call = PromotedColumn.call(text);
        return new Action(on.schema(), change -> {
            StoredTable table = change.table(on.name());
            Column column =
                    DerivedDataBuilder.source(table, ((Expr.Name) call.target()).last(), "The promoted column " + name);
            XmlMethod method = PromotedColumn.method(call, change.store);
            method.query().columns().forEach(table::namedInQuery);
            if (table.table().findColumn(name, change.session.dialect()).isPresent()) {
                throw Failure.definition("Table " + on + " already has a column " + name + ". Choose another name.")
                        .inTable(on.name())
                        .inColumn(name);
            }
            DerivedDataBuilder.watch(change, table);
            String alter = "ALTER TABLE " + table.table().sql();
            String quoted = change.session.dialect().ddl().name(name);
            change.session.execute(alter + " ADD " + quoted + " " + columnType(change, method.valueType()));
            change.session.commit();
            change.onFailure(() -> change.session.execute(alter + " DROP COLUMN " + quoted));
            DerivedDataBuilder.fill(
                    change,
                    change.add(
                            DefinitionKind.PROMOTED,
                            table.table().name(),
                            column.name(),
                            change.session.dialect().storedName(name),
                            text),
                    List.of());
        });
    }

    /** After {@code ALTER TABLE t ADD}. */
    static Action check(StatementParser source, TableName on, boolean checksRows) {
        String given = source.in().take("CONSTRAINT") ? source.name() : null;
        source.in().expect("CHECK");
        int start = source.in().peek().start();
        source.in().skipParentheses();
        String condition = source.since(start);
        source.end();
        return new Action(on.schema(), change -> {
            StoredTable table = change.table(on.name());
            String name = given != null
                    ? given
                    : "ck_" + on.name() + "_" + Sha256.of(condition).substring(0, 8);
            if (table.entries(DefinitionKind.CHECK).stream()
                    .anyMatch(entry -> entry.name().equalsIgnoreCase(name))) {
                throw Failure.definition("Table " + on + " already has a constraint " + name + ". Choose another name.")
                        .inTable(on.name());
            }
            change.hold(table.table());
            CheckConstraint constraint = new CheckConstraint(
                    change.add(DefinitionKind.CHECK, table.table().name(), "", name, condition),
                    table,
                    change.session.dialect(),
                    false);
            if (checksRows) {
                constraint.check(change.session, List.of());
            }
        });
    }

    static Action createPropertyTable(StatementParser source) {
        TableName name = source.qualifiedName();
        source.in().expect("ON");
        TableName on = source.qualifiedName();
        String written = source.in().inParentheses(source::name);
        String clauses = source.rest();
        return new Action(on.schema(), change -> {
            StoredTable table = change.table(on.name());
            Column column = DerivedDataBuilder.source(table, written, "The property table " + name);
            PropertyTable.Layout layout = PropertyTable.Layout.read(clauses, change.store.engine());
            if (name.schema() != null
                    && !new Catalog(change.session)
                            .findSchema(name.schema())
                            .equals(Optional.of(table.table().schema()))) {
                throw Failure.definition("The property table " + name + " has to be in the schema of table " + on
                        + ". Correct the name.");
            } else if (change.find(name.name()).isPresent()) {
                throw Failure.definition("A table " + name + " already exists. Give the property table another name.")
                        .inTable(name.name());
            }
            DerivedDataBuilder.watch(change, table);
            String quoted = change.object(name.name());
            List<String> key = table.keys().theirs();
            change.onFailure(() -> change.session.execute("DROP TABLE IF EXISTS " + quoted));
            change.sql.createLike(change.session, quoted, table.table().sql(), key, key);
            String add = "ALTER TABLE " + quoted + " ADD ";
            change.session.execute(add + PropertyTable.ORDINAL + " INT NOT NULL");
            for (PropertyTable.Property property : layout.properties()) {
                change.session.execute(add + change.session.dialect().ddl().name(property.name()) + " "
                        + columnType(change, property.type()));
            }
            change.session.execute(add + "PRIMARY KEY (" + String.join(", ", key) + ", " + PropertyTable.ORDINAL + ")");
            String stored = change.session.dialect().storedName(name.name());
            Definition entry =
                    change.add(DefinitionKind.PROPERTY, table.table().name(), column.name(), stored, clauses);
            DerivedDataBuilder.fill(change, entry, List.of());
        });
    }
}
