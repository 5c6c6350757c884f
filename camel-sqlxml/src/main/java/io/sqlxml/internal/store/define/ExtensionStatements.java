package io.sqlxml.internal.store.define;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.define.StatementParser.Action;
import io.sqlxml.internal.store.select.CheckConstraint;
import io.sqlxml.internal.store.table.DefinitionClauses;
import io.sqlxml.internal.store.table.PromotedColumn;
import io.sqlxml.internal.store.table.PropertyTable;
import io.sqlxml.internal.store.table.StoredTable;
import io.sqlxml.internal.store.xquery.ValueMethodType;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.syntax.Expr;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses and runs the three statements that the store has and SQL Server lacks: adding a promoted column, adding a
 * CHECK constraint that calls xml methods, and CREATE PROPERTY TABLE.
 */
final class ExtensionStatements {
    private ExtensionStatements() {}

    private static String columnType(SchemaChange change, String schema, String table, @Nullable ValueMethodType type)
            throws SQLException {
        return type == null
                ? change.sql.longText()
                : change.sql.addedColumnType(
                        change.session,
                        schema,
                        table,
                        SqlType.parse(type.written()).orElseThrow());
    }

    /** Parses {@code name AS x.value(...)}, which follows {@code ALTER TABLE t ADD}. */
    static Action promote(StatementParser parser, TableName tableName) {
        String name = parser.name();
        parser.in().expect("AS");
        String text = parser.rest().replaceFirst("(?i)\\s*\\bPERSISTED$", "");
        Expr.Method call = PromotedColumn.call(text);
        return new Action(tableName.schema(), change -> {
            StoredTable table = change.table(tableName.name());
            Column column = DerivedDataBuilder.sourceColumn(
                    table, ((Expr.Name) call.target()).last(), "The promoted column " + name);
            XmlMethod method = DefinitionClauses.method(call, change.store);
            method.query().columns().forEach(table::namedInQuery);
            if (table.table().findColumn(name, change.session.dialect()).isPresent()) {
                throw Failure.definition(
                                "Table " + tableName + " already has a column " + name + ". Choose another name.")
                        .inTable(tableName.name())
                        .inColumn(name);
            }
            DerivedDataBuilder.startChangeLog(change, table);
            String alter = "ALTER TABLE " + table.table().sql();
            String quoted = change.session.dialect().ddl().name(name);
            change.session.execute(alter + " ADD " + quoted + " "
                    + columnType(change, table.table().schema(), table.table().name(), method.valueType()));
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

    /** Parses {@code [CONSTRAINT name] CHECK (...)}, which follows {@code ALTER TABLE t ADD}. */
    static Action check(StatementParser parser, TableName tableName, boolean checksRows) {
        String given = parser.in().accept("CONSTRAINT") ? parser.name() : null;
        parser.in().expect("CHECK");
        int start = parser.in().peek().start();
        parser.in().skipParentheses();
        String condition = parser.since(start);
        parser.end();
        return new Action(tableName.schema(), change -> {
            StoredTable table = change.table(tableName.name());
            String name = given != null
                    ? given
                    : "ck_" + tableName.name() + "_" + Sha256.of(condition).substring(0, 8);
            if (table.entries(DefinitionKind.CHECK).stream()
                    .anyMatch(entry -> entry.name().equalsIgnoreCase(name))) {
                throw Failure.definition(
                                "Table " + tableName + " already has a constraint " + name + ". Choose another name.")
                        .inTable(tableName.name());
            }
            change.blockWriters(table.table());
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

    static Action createPropertyTable(StatementParser parser) {
        TableName name = parser.qualifiedName();
        parser.in().expect("ON");
        TableName tableName = parser.qualifiedName();
        String written = parser.in().inParentheses(parser::name);
        String clauses = parser.rest();
        return new Action(tableName.schema(), change -> {
            StoredTable table = change.table(tableName.name());
            Column column = DerivedDataBuilder.sourceColumn(table, written, "The property table " + name);
            PropertyTable.Layout layout = PropertyTable.Layout.read(clauses, change.store.engine());
            if (change.isOutside(table.table().schema(), name)) {
                throw Failure.definition("The property table " + name + " has to be in the schema of table " + tableName
                        + ". Correct the name.");
            } else if (change.find(name.name()).isPresent()) {
                throw Failure.definition("A table " + name + " already exists. Give the property table another name.")
                        .inTable(name.name());
            }
            DerivedDataBuilder.startChangeLog(change, table);
            String quoted = change.qualify(name.name());
            List<String> key = table.keys().quotedNames();
            change.onFailure(() -> change.session.execute("DROP TABLE IF EXISTS " + quoted));
            change.sql.createLike(change.session, quoted, table.table().sql(), key, key);
            String add = "ALTER TABLE " + quoted + " ADD ";
            change.session.execute(add + PropertyTable.ORDINAL + " INT NOT NULL");
            String stored = change.session.dialect().storedName(name.name());
            for (PropertyTable.Property property : layout.properties()) {
                change.session.execute(add + change.session.dialect().ddl().name(property.name()) + " "
                        + columnType(change, table.table().schema(), stored, property.type()));
            }
            change.session.execute(add + "PRIMARY KEY (" + String.join(", ", key) + ", " + PropertyTable.ORDINAL + ")");
            Definition entry =
                    change.add(DefinitionKind.PROPERTY, table.table().name(), column.name(), stored, clauses);
            DerivedDataBuilder.fill(change, entry, List.of());
        });
    }
}
