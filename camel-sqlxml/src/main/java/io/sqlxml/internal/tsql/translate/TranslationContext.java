package io.sqlxml.internal.tsql.translate;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.tsql.syntax.Expr.Parameter;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.NameScope.SelectItem;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The state that all translators of one statement share: access to the database and its catalog, the types of the
 * parameters, and the common table expressions (CTEs).
 */
final class TranslationContext {
    /** A common table expression under its generated name. Its columns are resolved only if it is used. */
    record CommonTable(String alias, Supplier<List<SelectItem>> columns) {}

    /** A call that reaches the database. */
    @FunctionalInterface
    interface Lookup<T> {
        T get() throws SQLException;
    }

    final Dialect dialect;
    final QuerySyntax syntax;
    final CastTranslator casts;
    final Catalog catalog;
    final Map<Parameter, ColumnType> parameterTypes;
    final Map<String, CommonTable> commonTables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** In the order in which they are taken, which puts a subquery's before those of the query around it. */
    final List<LockPlan> locks = new ArrayList<>();

    final Session session;
    private final Connection connection;
    private final List<Sql> definitions = new ArrayList<>();
    private boolean recursive;
    private int sources;
    private int selects;

    TranslationContext(Session session, QuerySyntax syntax, Map<Parameter, ColumnType> parameterTypes) {
        this.session = session;
        this.dialect = session.dialect();
        this.syntax = syntax;
        this.casts = new CastTranslator(syntax);
        this.connection = session.connection();
        this.catalog = lookUp(() -> new Catalog(session));
        this.parameterTypes = parameterTypes;
    }

    <T> T lookUp(Lookup<T> lookup) {
        try {
            return lookup.get();
        } catch (SQLException e) {
            throw dialect.failure("The catalogue could not be read", e);
        }
    }

    int nextSource() {
        return ++sources;
    }

    void noteSelect() {
        selects++;
    }

    boolean isOneSelect() {
        return selects == 1;
    }

    void define(Sql definition, boolean readsItself) {
        definitions.add(definition);
        recursive |= readsItself;
    }

    /** Returns the query preceded by a WITH clause for the CTEs, if there are any. */
    Sql statement(Sql query) {
        return definitions.isEmpty()
                ? query
                : Sql.fill(recursive ? "WITH RECURSIVE {0} {1}" : "WITH {0} {1}", Sql.join(", ", definitions), query);
    }

    /**
     * Asks the database for the columns of a query without running it. Returns an empty list if it rejects the query.
     */
    List<ResultColumn> describe(Sql query) {
        return lookUp(() -> {
            // Without a savepoint, an error would abort the whole transaction on PostgreSQL.
            Savepoint before = connection.setSavepoint();
            List<ResultColumn> columns = new ArrayList<>();
            try (PreparedStatement statement = connection.prepareStatement(query.toString())) {
                ResultSetMetaData result = statement.getMetaData();
                for (int i = 1; result != null && i <= result.getColumnCount(); i++) {
                    columns.add(new ResultColumn(result.getColumnLabel(i), dialect.columnType(result, i), true, null));
                }
            } catch (SQLException refused) {
                connection.rollback(before);
                columns.clear();
            }
            return columns;
        });
    }

    /** Asks the database for the type of an expression that no rule covers. Returns null if it reports none. */
    @Nullable
    ColumnType typeOf(Sql expression, NameScope scope) {
        Sql from = Sql.join(
                ", ", scope.visible().stream().map(NameScope.Relation::sql).toList());
        Sql query =
                Sql.fill(from.isEmpty() ? "SELECT {0}" + syntax.dummyFrom() : "SELECT {0} FROM {1}", expression, from);
        Correlation outer = scope.correlation();
        List<ResultColumn> columns = describe(statement(query.withOuter(index ->
                casts.nullOf(requireNonNull(outer).values().get(index).type()).sql())));
        if (columns.size() != 1) {
            return null;
        }
        ColumnType type = columns.get(0).type();
        return type.kind() == ValueKind.OTHER || type.kind() == ValueKind.XML ? type : TypeRules.kindOnly(type.kind());
    }

    /**
     * Returns the SQL for a name that the catalog does not list, such as a function's. It is left unquoted where
     * possible, so that the database applies its own case folding.
     */
    String unlisted(List<String> name) {
        boolean ownSchema = name.size() == 2
                && name.get(0).equalsIgnoreCase("dbo")
                && lookUp(() -> catalog.findSchema(name.get(0))).equals(Optional.of(catalog.currentSchema()));
        return name.stream()
                .skip(ownSchema ? 1 : 0)
                .map(part ->
                        part.matches("[\\p{L}_@][\\p{L}\\w@]*|#+\\w+") && (part.charAt(0) != '#' || syntax.readsTsql())
                                ? part
                                : part.isEmpty() ? "" : dialect.quote(part))
                .collect(Collectors.joining("."));
    }
}
