package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds tables by the names that users write: exact spelling first, then in any letter case. An unqualified name is in
 * the connection's current schema, and so is {@code dbo.x} where there is no {@code dbo}. It remembers the tables that
 * it has found, so use a new one after DDL.
 */
public final class Catalog {
    private final Session session;
    private final Dialect dialect;
    private final DatabaseMetaData database;
    private final @Nullable String catalog;
    private final boolean hasSchemas;
    private final String currentSchema;
    private final Map<TableName, Table> found = new HashMap<>();
    private boolean notesTables = true;

    public Catalog(Session session) throws SQLException {
        this.session = session;
        dialect = session.dialect();
        database = session.connection().getMetaData();
        catalog = session.connection().getCatalog();
        hasSchemas = database.supportsSchemasInDataManipulation();
        currentSchema = Objects.requireNonNullElse(dialect.currentSchema(session.connection()), "");
    }

    /** Keeps the tables that it finds out of the session's {@link KnownTypes}. */
    Catalog unnoted() {
        notesTables = false;
        return this;
    }

    public String currentSchema() {
        return currentSchema;
    }

    /**
     * Finds a schema by the name that a user wrote, or the current one for null, and returns its name in the catalog.
     */
    public Optional<String> findSchema(@Nullable String written) throws SQLException {
        if (written == null || written.equals(currentSchema)) {
            return Optional.of(currentSchema);
        }
        List<String> names = new ArrayList<>();
        try (ResultSet schemas = hasSchemas ? database.getSchemas() : database.getCatalogs()) {
            while (schemas.next()) {
                names.add(schemas.getString(1));
            }
        }
        return Identifiers.match(written, names, name -> name, dialect)
                .or(() -> written.equalsIgnoreCase("dbo") ? Optional.of(currentSchema) : Optional.empty());
    }

    /** The quoted and qualified name of an object. Both parts must be written as they are in the catalog. */
    public String qualify(String schema, String name) {
        return (schema.isEmpty() ? "" : dialect.quote(schema) + ".") + dialect.quote(name);
    }

    /** Returns the table, or fails with a message that names it. */
    public Table table(TableName name) throws SQLException {
        Optional<Table> table = find(name);
        if (table.isPresent()) {
            return table.get();
        }
        Optional<String> schema = findSchema(name.schema());
        String detail = schema.isEmpty()
                ? ": there is no schema " + name.schema() + "."
                : " in schema " + schema.get() + "."
                        + SpellingSuggestions.didYouMean(
                                name.name(), tables(schema.get(), "%").keySet());
        throw Failure.definition("Table " + name + " does not exist" + detail + " Create it, or correct the name.")
                .inTable(name.toString());
    }

    public Optional<Table> find(TableName name) throws SQLException {
        Optional<String> schema = found.containsKey(name) ? Optional.empty() : findSchema(name.schema());
        if (schema.isPresent()) {
            String stored = dialect.storedName(name.name());
            Map<String, Boolean> candidates = tables(schema.get(), tablePattern(name.name()));
            candidates.keySet().removeIf(other -> !other.equalsIgnoreCase(name.name()));
            if (candidates.isEmpty() && !stored.equals(name.name())) {
                candidates = tables(schema.get(), tablePattern(stored));
            }
            if (candidates.isEmpty()) {
                candidates = tables(schema.get(), "%");
            }
            var match = Identifiers.match(name.name(), candidates.entrySet(), Map.Entry::getKey, dialect);
            if (match.isPresent()) {
                found.put(
                        name,
                        read(schema.get(), match.get().getKey(), match.get().getValue()));
            }
        }
        return Optional.ofNullable(found.get(name));
    }

    /** Whether the schema has a table that was created under this name. It is cheaper than {@link #find}. */
    boolean hasTable(String schema, String name) throws SQLException {
        return !tables(schema, tablePattern(dialect.storedName(name))).isEmpty();
    }

    /** The names that fit the pattern, each with whether it is a view. */
    private Map<String, Boolean> tables(String schema, String pattern) throws SQLException {
        Map<String, Boolean> tables = new LinkedHashMap<>();
        try (ResultSet rows =
                database.getTables(catalogOf(schema), hasSchemas ? pattern(schema) : null, pattern, null)) {
            while (rows.next()) {
                String type = String.valueOf(rows.getString("TABLE_TYPE"));
                if (type.contains("TABLE") || type.contains("VIEW") || type.contains("VERSIONED")) {
                    tables.put(rows.getString("TABLE_NAME"), type.contains("VIEW"));
                }
            }
        }
        return tables;
    }

    private Table read(String schema, String name, boolean view) throws SQLException {
        if (notesTables) {
            // A table of the current schema goes without it, so that it is found with a data source that switches
            // schemas.
            session.noteTable(new TableName(schema.equals(currentSchema) ? null : schema, name));
        }
        Map<String, Column> columns = new LinkedHashMap<>();
        try (ResultSet rows =
                database.getColumns(catalogOf(schema), hasSchemas ? pattern(schema) : null, tablePattern(name), "%")) {
            while (rows.next()) {
                if (rows.getString("TABLE_NAME").equals(name)) {
                    Column column = column(rows);
                    columns.put(column.name(), column);
                }
            }
        }
        dialect.refineColumns(database.getConnection(), schema, name, List.copyOf(columns.values()))
                .forEach(column -> columns.put(column.name(), column));
        Map<Integer, Column> key = new TreeMap<>();
        try (ResultSet rows = database.getPrimaryKeys(catalogOf(schema), hasSchemas ? schema : null, name)) {
            while (rows.next()) {
                Column column = columns.get(rows.getString("COLUMN_NAME"));
                if (column != null) {
                    key.put(rows.getInt("KEY_SEQ"), column);
                }
            }
        }
        return new Table(
                schema, name, qualify(schema, name), view, List.copyOf(columns.values()), List.copyOf(key.values()));
    }

    private Column column(ResultSet row) throws SQLException {
        String name = row.getString("COLUMN_NAME");
        int code = row.getInt("DATA_TYPE");
        String typeName = row.getString("TYPE_NAME");
        int size = row.getInt("COLUMN_SIZE");
        int scale = row.getInt("DECIMAL_DIGITS");
        if (row.wasNull()) {
            scale = ColumnType.ANY_SCALE;
        }
        boolean nullable = row.getInt("NULLABLE") != DatabaseMetaData.columnNoNulls;
        String defaultSql = row.getString("COLUMN_DEF");
        if (code == Types.DISTINCT) {
            // This is a domain. The driver shows neither its bounds nor its default, so both are left to the database.
            code = row.getInt("SOURCE_DATA_TYPE");
            size = 0;
            scale = ColumnType.ANY_SCALE;
            defaultSql = "DEFAULT";
        }
        ColumnType type = dialect.columnType(code, typeName.toLowerCase(Locale.ROOT), size, scale);
        boolean identity = "YES".equals(row.getString("IS_AUTOINCREMENT"))
                && (type.kind() == ValueKind.INTEGER || type.kind() == ValueKind.DECIMAL);
        boolean computed = !identity && "YES".equals(row.getString("IS_GENERATEDCOLUMN"));
        return new Column(
                name,
                dialect.quote(name),
                type,
                nullable,
                "NULL".equals(defaultSql) ? null : defaultSql,
                identity,
                computed);
    }

    public List<ForeignKey> foreignKeys(Table table) throws SQLException {
        Map<List<String>, List<Column>> keys = new LinkedHashMap<>();
        try (ResultSet rows =
                database.getImportedKeys(catalogOf(table.schema()), hasSchemas ? table.schema() : null, table.name())) {
            while (rows.next()) {
                String schema = rows.getString(hasSchemas ? "PKTABLE_SCHEM" : "PKTABLE_CAT");
                String target = qualify(Objects.requireNonNullElse(schema, ""), rows.getString("PKTABLE_NAME"));
                keys.computeIfAbsent(List.of(target, String.valueOf(rows.getString("FK_NAME"))), k -> new ArrayList<>())
                        .add(table.column(rows.getString("FKCOLUMN_NAME"), dialect));
            }
        }
        return keys.entrySet().stream()
                .map(key -> new ForeignKey(key.getValue(), key.getKey().get(0)))
                .toList();
    }

    /** The primary key, followed by the other unique keys. Partial indexes and indexes on expressions are left out. */
    public List<List<Column>> uniqueKeys(Table table) throws SQLException {
        Map<String, List<Column>> keys = new LinkedHashMap<>(Map.of("", table.primaryKey()));
        Set<String> partial = new HashSet<>();
        try (ResultSet rows = database.getIndexInfo(
                catalogOf(table.schema()), hasSchemas ? table.schema() : null, table.name(), true, true)) {
            while (rows.next()) {
                String index = String.valueOf(rows.getString("INDEX_NAME"));
                Optional<Column> column = table.findColumn(String.valueOf(rows.getString("COLUMN_NAME")), dialect);
                if (column.isEmpty() || rows.getString("FILTER_CONDITION") != null) {
                    partial.add(index);
                } else {
                    keys.computeIfAbsent(index, k -> new ArrayList<>()).add(column.get());
                }
            }
        }
        keys.keySet().removeAll(partial);
        return keys.values().stream()
                .filter(key -> !key.isEmpty())
                .map(List::copyOf)
                .distinct()
                .toList();
    }

    /** A foreign key that refers to a table. {@code table} is the quoted and qualified name of the table that has it. */
    public record Referrer(String table, String constraint) {}

    public Set<Referrer> referrers(Table table) throws SQLException {
        Set<Referrer> referrers = new LinkedHashSet<>();
        try (ResultSet rows =
                database.getExportedKeys(catalogOf(table.schema()), hasSchemas ? table.schema() : null, table.name())) {
            while (rows.next()) {
                String schema = rows.getString(hasSchemas ? "FKTABLE_SCHEM" : "FKTABLE_CAT");
                referrers.add(new Referrer(
                        qualify(Objects.requireNonNullElse(schema, ""), rows.getString("FKTABLE_NAME")),
                        rows.getString("FK_NAME")));
            }
        }
        return referrers;
    }

    /** The name of the primary key constraint, or null if there is none. */
    public @Nullable String primaryKeyName(Table table) throws SQLException {
        try (ResultSet rows =
                database.getPrimaryKeys(catalogOf(table.schema()), hasSchemas ? table.schema() : null, table.name())) {
            return rows.next() ? rows.getString("PK_NAME") : null;
        }
    }

    public List<String> indexNames(Table table) throws SQLException {
        List<String> names = new ArrayList<>();
        try (ResultSet rows = database.getIndexInfo(
                catalogOf(table.schema()), hasSchemas ? table.schema() : null, table.name(), false, true)) {
            while (rows.next()) {
                names.add(Objects.requireNonNullElse(rows.getString("INDEX_NAME"), ""));
            }
        }
        return names;
    }

    private @Nullable String catalogOf(String schema) {
        return hasSchemas ? catalog : schema;
    }

    private String pattern(String name) throws SQLException {
        String escape = database.getSearchStringEscape();
        return name.replace(escape, escape + escape).replace("_", escape + "_").replace("%", escape + "%");
    }

    /**
     * Drivers disagree on how a pattern spells its escape character, so a wildcard stands for it. The pattern may
     * therefore match other names too.
     */
    private String tablePattern(String name) throws SQLException {
        String escape = database.getSearchStringEscape();
        return pattern(name).replace(escape + escape, "_");
    }
}
