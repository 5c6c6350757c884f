package io.sqlxml.internal.store.table;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.catalog.Definition.DefinitionKind;
import io.sqlxml.internal.store.catalog.DefinitionCatalog;
import io.sqlxml.internal.store.index.FullTextIndex;
import io.sqlxml.internal.store.index.KeyColumns;
import io.sqlxml.internal.store.index.PrimaryXmlIndex;
import io.sqlxml.internal.store.index.XmlIndexSearch;
import io.sqlxml.internal.store.schema.SchemaCollection;
import io.sqlxml.internal.store.xquery.XmlValue;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A database table together with the store's definitions for it: which columns are xml, and which indexes and other
 * derived data they have. An ordinary table simply has no definitions. Thread-safe.
 */
public final class StoredTable {
    private final XmlStore store;
    private final DefinitionCatalog definitions;
    private final Table table;
    private final Dialect dialect;
    private final StoreSql sql;
    private final KeyColumns keys;
    private final Map<String, SchemaCollection> collections = new ConcurrentHashMap<>();
    private final List<Definition> entries;

    public StoredTable(XmlStore store, DefinitionCatalog definitions, Table table, Dialect dialect) {
        this.store = store;
        this.definitions = definitions;
        this.table = table;
        this.dialect = dialect;
        sql = dialect.storeSql();
        keys = new KeyColumns(table);
        entries = definitions.of(table.name());
    }

    public PrimaryXmlIndex primaryIndex(Definition entry) {
        return new PrimaryXmlIndex(entry, keys, sql, store.folder());
    }

    public XmlStore store() {
        return store;
    }

    public DefinitionCatalog definitions() {
        return definitions;
    }

    public Table table() {
        return table;
    }

    public KeyColumns keys() {
        return keys;
    }

    public List<Definition> entries(DefinitionKind kind) {
        return entries.stream().filter(entry -> entry.is(kind)).toList();
    }

    public List<Definition> entries(DefinitionKind kind, Column column) {
        return entries(kind).stream()
                .filter(entry -> entry.column().equals(column.name()))
                .toList();
    }

    public Column column(String written) {
        return table.column(written, dialect);
    }

    /** Resolves the argument of {@code sql:column}, which may be qualified and delimited. */
    public Column namedInQuery(String written) {
        return table.findColumn(written, dialect)
                .orElseGet(() -> column(TableName.parse(written).name()));
    }

    public boolean isPromoted(Column column) {
        return entries(DefinitionKind.PROMOTED).stream()
                .anyMatch(entry -> entry.name().equals(column.name()));
    }

    /** Whether it is an xml column, or one promoted by {@code query()}. */
    public boolean holdsXml(Column column) {
        return isXmlColumn(column)
                || entries(DefinitionKind.PROMOTED).stream()
                        .anyMatch(entry -> entry.name().equals(column.name())
                                && PromotedColumn.call(entry.detail()).name().equals("query"));
    }

    public boolean isXmlColumn(Column column) {
        return sql.hasXmlMethods()
                ? column.type().name().equals("xml")
                : !entries(DefinitionKind.COLUMN, column).isEmpty();
    }

    /** Returns the column as an xml column, or throws a failure that explains why it is not one. */
    public XmlColumn xmlColumn(Column column) {
        if (!isXmlColumn(column)) {
            throw Failure.definition("Column " + table.name() + "." + column.name()
                            + (isPromoted(column)
                                    ? " is a promoted column, which is computed, not a real xml column. Name the column that it comes from."
                                    : " is not an xml column. If it holds XML, define: ALTER TABLE " + table.name()
                                            + " ALTER COLUMN " + column.name() + " xml."))
                    .inTable(table.name())
                    .inColumn(column.name());
        }
        Definition typed = entries(DefinitionKind.COLUMN, column).stream()
                .filter(entry -> !entry.name().isEmpty())
                .findFirst()
                .orElse(null);
        return typed == null
                ? new XmlColumn(table, column, null, false)
                : new XmlColumn(
                        table,
                        column,
                        () -> collection(typed.name()),
                        typed.detail().equals("DOCUMENT"));
    }

    /** Parses a value of a column that {@link #holdsXml}, as typed xml if the column is typed. */
    public XmlValue parse(Column column, String text) {
        return store.parse(text, collectionOf(column).orElse(null));
    }

    private Optional<SchemaCollection> collectionOf(Column column) {
        return entries(DefinitionKind.COLUMN, column).stream()
                .filter(entry -> !entry.name().isEmpty())
                .findFirst()
                .map(entry -> collection(entry.name()));
    }

    private SchemaCollection collection(String name) {
        return collections.computeIfAbsent(
                name,
                key -> new SchemaCollection(
                        name,
                        definitions.schemasOf(name).stream()
                                .map(Definition::detail)
                                .toList()));
    }

    public Optional<ChangeLog> changeLog() {
        return entries(DefinitionKind.NOTES).stream().findFirst().map(entry -> new ChangeLog(entry, keys, sql));
    }

    public Optional<XmlIndexSearch> xmlIndexSearch(Column column) {
        String property = entries(DefinitionKind.SECONDARY, column).stream()
                .filter(entry -> entry.detail().equals("PROPERTY"))
                .map(entry -> entry.objectName("text"))
                .findFirst()
                .orElse(null);
        return entries(DefinitionKind.PRIMARY, column).stream()
                .findFirst()
                .map(entry -> new XmlIndexSearch(
                        primaryIndex(entry),
                        changeLog().orElseThrow().table(),
                        property,
                        collectionOf(column).map(SchemaCollection::declarations).orElse(null)));
    }

    public Optional<FullTextIndex> fullTextIndex(Column column) {
        return entries(DefinitionKind.FULLTEXT, column).stream()
                .findFirst()
                .map(entry -> new FullTextIndex(entry, keys, sql));
    }

    /** Compiles the derived data that these definitions describe. Definitions of other kinds are ignored. */
    public DerivedData derived(Session session, List<Definition> chosen) throws SQLException {
        DerivedData derived = new DerivedData(this, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (Definition entry : chosen) {
            switch (entry.kind()) {
                case PRIMARY -> derived.indexes().add(primaryIndex(entry));
                case FULLTEXT -> derived.indexes().add(new FullTextIndex(entry, keys, sql));
                case PROMOTED -> derived.promotedColumns().add(PromotedColumn.of(entry, this));
                case PROPERTY ->
                    derived.properties()
                            .add(PropertyTable.of(
                                    new Catalog(session).table(new TableName(table.schema(), entry.name())),
                                    column(entry.column()),
                                    PropertyTable.Layout.read(entry.detail(), store.engine()),
                                    keys,
                                    dialect));
                default -> {}
            }
        }
        return derived;
    }

    /** Returns an UPDATE of these columns in one row. Its parameters are the column values, then the key. */
    public String update(Collection<Column> columns) {
        return "UPDATE " + table.sql() + " SET "
                + columns.stream().map(column -> column.sql() + " = ?").collect(Collectors.joining(", "))
                + keys.whereKey();
    }

    /** Locks the row, and reads its key and these columns. */
    public Optional<StoredRow> lock(Session session, List<Object> key, List<Column> columns) throws SQLException {
        String locking = sql.hasXmlMethods()
                ? " WITH (UPDLOCK, SERIALIZABLE)" + keys.whereKey()
                : keys.whereKey() + sql.forUpdate();
        return Statements.list(session, select(columns) + locking, key, result -> row(result, columns)).stream()
                .findFirst();
    }

    String select(List<Column> columns) {
        return Stream.concat(keys.quotedNames().stream(), columns.stream().map(Column::sql))
                .collect(Collectors.joining(", ", "SELECT ", " FROM " + table.sql()));
    }

    StoredRow row(ResultSet result, List<Column> columns) throws SQLException {
        StoredRow row = new StoredRow(this, keys.read(result, dialect));
        for (int i = 0; i < columns.size(); i++) {
            row.set(
                    columns.get(i),
                    dialect.read(
                            result,
                            keys.columns().size() + i + 1,
                            columns.get(i).type()));
        }
        return row;
    }
}
