package io.sqlxml.internal.tsql.translate;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Query.Join;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.syntax.TsqlTypes;
import io.sqlxml.internal.tsql.translate.NameScope.RelationColumn;
import io.sqlxml.internal.tsql.translate.NameScope.SelectItem;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Translates a FROM clause and adds its tables to the {@link NameScope}. Every table gets a generated alias
 * ({@code t1}), and every column of a derived table a generated name ({@code c1}), so that the database's restrictions
 * on identifiers do not apply to the user's aliases.
 */
final class FromTranslator {
    private final TranslationContext context;
    private final NameScope scope;

    /** The tables so far that have a locking hint. */
    final List<LockedTable> locked = new ArrayList<>();

    FromTranslator(TranslationContext context, NameScope scope) {
        this.context = context;
        this.scope = scope;
    }

    /** Translates a common table expression, and registers it under its name. */
    static void define(SelectStatement.Cte cte, TranslationContext context) {
        String alias = "w" + context.nextSource();
        List<SelectItem> anchor = new ArrayList<>();
        if (cte.query().selects().size() > 1) {
            context.commonTables.put(cte.name(), new TranslationContext.CommonTable(alias, () -> {
                if (anchor.isEmpty()) {
                    var self = context.commonTables.remove(cte.name());
                    Query first = Query.of(List.of(cte.query().first()), List.of());
                    anchor.addAll(renamed(
                            new QueryTranslator(context, first, null).inner().selectList(), cte.columns(), cte.name()));
                    anchor.replaceAll(column -> new SelectItem(
                            column.name(),
                            TypedSql.of(column.value().sql(), column.value().type()),
                            null));
                    context.commonTables.put(cte.name(), self);
                }
                return anchor;
            }));
        }
        TranslatedQuery translated = new QueryTranslator(context, cte.query(), null).inner();
        if (!anchor.isEmpty()) {
            translated.wrapColumns(type -> type.kind() == ValueKind.TEXT ? context.syntax.recursiveText() : "{0}");
        }
        List<SelectItem> columns = renamed(translated.selectList(), cte.columns(), cte.name());
        String names = IntStream.range(0, columns.size())
                .mapToObj(TranslatedQuery::columnName)
                .collect(Collectors.joining(", "));
        context.define(Sql.fill(alias + " (" + names + ") AS ({0})", translated.sql()), !anchor.isEmpty());
        context.commonTables.put(cte.name(), new TranslationContext.CommonTable(alias, () -> columns));
    }

    private static List<SelectItem> renamed(List<SelectItem> columns, List<String> names, String table) {
        if (!names.isEmpty() && names.size() != columns.size()) {
            throw Failure.definition(table + " has " + columns.size() + " columns but " + names.size()
                    + " names for them. Correct the list.");
        }
        return IntStream.range(0, columns.size())
                .mapToObj(i -> new SelectItem(
                        names.isEmpty() ? columns.get(i).name() : names.get(i),
                        columns.get(i).value(),
                        null))
                .toList();
    }

    Sql joins(List<Join> joins) {
        List<Sql> parts = new ArrayList<>();
        int leftmost = scope.relations().size();
        for (Join join : joins) {
            String kind = join.kind();
            int before = scope.relations().size();
            leftmost = kind.equals(",") ? before : leftmost;
            boolean apply = kind.endsWith("APPLY");
            if (apply && !context.syntax.hasLateral()) {
                throw Failure.definition(kind + " is not supported on this database, which has no lateral joins."
                        + " Write a join or a subquery.");
            }
            Sql source = source(join.source(), apply);
            if (kind.startsWith("LEFT") || kind.startsWith("FULL") || kind.startsWith("OUTER")) {
                scope.markNullable(before, scope.relations().size());
            }
            if (kind.startsWith("RIGHT") || kind.startsWith("FULL")) {
                scope.markNullable(leftmost, before);
            }
            parts.add(Sql.fill(
                    switch (kind) {
                        case "CROSS APPLY" -> "CROSS JOIN LATERAL {0}";
                        case "OUTER APPLY" -> "LEFT JOIN LATERAL {0} ON 1 = 1";
                        default -> kind + " {0}";
                    },
                    source));
            if (join.on() != null) {
                parts.add(Sql.fill(
                        "ON {0}",
                        new ExprTranslator(context, scope).value(join.on()).sql()));
            }
        }
        return Sql.join(" ", parts);
    }

    private Sql source(Query.TableSource source, boolean lateral) {
        if (source instanceof Query.NamedTable named) {
            return named(named);
        } else if (source instanceof Query.DerivedTable derived) {
            TranslatedQuery translated =
                    new QueryTranslator(context, derived.query(), lateral ? scope : scope.outer()).inner();
            Sql sql = Sql.fill("({0})", translated.sql());
            Correlation correlation = scope.correlation();
            if (correlation != null && sql.readsOuterRow()) {
                correlation.noteReadInDerivedTable();
            }
            List<SelectItem> columns = renamed(translated.selectList(), derived.columns(), derived.alias());
            return add(List.of(derived.alias()), null, sql, numbered(columns));
        } else if (source instanceof Query.TableFunction applied) {
            return applied(applied);
        }
        return Sql.fill("({0})", joins(((Query.NestedJoin) source).joins()));
    }

    private Sql named(Query.NamedTable named) {
        List<String> name = named.name();
        TranslationContext.CommonTable common = name.size() == 1 ? context.commonTables.get(name.get(0)) : null;
        // A database that reads T-SQL gets the hints as they are written.
        boolean locks = named.hints().locks() && !context.syntax.readsTsql();
        if (common != null) {
            if (locks) {
                LockedTable.check(named, null, context);
            }
            return add(
                    name,
                    named.alias(),
                    Sql.of(common.alias()),
                    numbered(common.columns().get()));
        }
        String schema = name.size() > 1 ? name.get(name.size() - 2) : "";
        TableName written = new TableName(schema.isEmpty() ? null : schema, name.get(name.size() - 1));
        Optional<Table> table = context.lookUp(() -> context.catalog.find(written));
        if (table.isEmpty()) {
            // The catalog does not list synonyms, temporary tables or tables later on the search path, so ask the
            // database to describe the name.
            Sql sql = Sql.of(context.unlisted(name));
            List<RelationColumn> relationColumns = describeColumns(sql, List.of());
            if (!relationColumns.isEmpty()) {
                if (locks) {
                    LockedTable.check(named, null, context);
                }
                return add(name, named.alias(), sql, relationColumns);
            }
        }
        Table found = table.orElseGet(() -> context.lookUp(() -> context.catalog.table(written)));
        Set<String> xml = context.lookUp(() -> context.dialect.storeSql().xmlColumns(context.session, found));
        List<RelationColumn> relationColumns = found.columns().stream()
                .map(column -> new RelationColumn(
                        column.name(),
                        new TypedSql(
                                Sql.of(column.sql()),
                                xml.contains(column.name()) && column.type().kind() == ValueKind.TEXT
                                        ? TsqlTypes.XML
                                        : column.type(),
                                column.nullable(),
                                null),
                        found.primaryKey().indexOf(column)))
                .toList();
        if (!locks) {
            return add(name, named.alias(), Sql.of(found.sql()), relationColumns);
        }
        LockedTable.check(named, found, context);
        Sql sql = add(name, named.alias(), id -> Sql.of(new Sql.LockSlot(id, found.sql())), relationColumns);
        locked.add(new LockedTable(
                found, named.hints(), scope.relations().get(scope.relations().size() - 1)));
        return sql;
    }

    private Sql applied(Query.TableFunction applied) {
        List<String> name = applied.call() instanceof Expr.Call call ? call.name() : List.of("nodes");
        Sql sql = new ExprTranslator(context, scope).value(applied.call()).sql();
        List<RelationColumn> relationColumns =
                context.syntax.readsTsql() ? List.of() : describeColumns(sql, applied.columns());
        if (relationColumns.isEmpty() && !context.syntax.readsTsql()) {
            throw Failure.definition("The database does not tell the columns of the table function "
                    + String.join(".", name) + ". Check that it exists, or put the call in a view.");
        }
        return add(name, applied.alias(), Sql.fill("(SELECT * FROM {0})", sql), relationColumns);
    }

    private List<RelationColumn> describeColumns(Sql source, List<String> names) {
        List<RelationColumn> relationColumns = new ArrayList<>();
        for (ResultColumn column : context.describe(Sql.fill("SELECT * FROM {0}", source))) {
            String own = requireNonNull(column.name());
            TypedSql value = TypedSql.of(Sql.of(context.dialect.quote(own)), column.type());
            relationColumns.add(new RelationColumn(
                    relationColumns.size() < names.size() ? names.get(relationColumns.size()) : own, value, -1));
        }
        return relationColumns;
    }

    private static List<RelationColumn> numbered(List<SelectItem> columns) {
        List<RelationColumn> relationColumns = new ArrayList<>();
        for (SelectItem column : columns) {
            TypedSql value = column.value();
            Sql name = Sql.of(TranslatedQuery.columnName(relationColumns.size()));
            relationColumns.add(
                    new RelationColumn(column.name(), new TypedSql(name, value.type(), value.nullable(), null), -1));
        }
        return relationColumns;
    }

    /** Adds a table to the scope under a new alias, and returns its SQL. The columns are passed in unqualified. */
    private Sql add(List<String> name, @Nullable String alias, Sql source, List<RelationColumn> relationColumns) {
        return add(name, alias, id -> source, relationColumns);
    }

    private Sql add(
            List<String> name, @Nullable String alias, IntFunction<Sql> source, List<RelationColumn> relationColumns) {
        int id = context.nextSource();
        List<RelationColumn> qualified = new ArrayList<>();
        for (RelationColumn column : relationColumns) {
            TypedSql value =
                    column.value().wrap("t" + id + ".{0}", column.value().type());
            ColumnType standIn = value.type() == null ? null : context.syntax.substituteType(value.type());
            qualified.add(new RelationColumn(
                    column.name(), standIn == null ? value : context.casts.cast(value, standIn), column.keyPosition()));
        }
        String table = String.join(".", name);
        int keySize = (int) relationColumns.stream()
                .filter(column -> column.keyPosition() >= 0)
                .count();
        Sql sql = Sql.concat(source.apply(id), Sql.of(" t" + id));
        scope.relations()
                .add(new NameScope.Relation(
                        new ResultColumn.SourceTable(id, alias == null ? table : alias, table, keySize),
                        alias == null ? name : List.of(alias),
                        sql,
                        qualified));
        return sql;
    }
}
