package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.NameScope.SelectItem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One SELECT translated into the database's SQL. Its clauses are kept apart, so that columns, tables and conditions can
 * be added before the text is put together.
 */
final class TranslatedSelect {
    final Query.Select select;
    final NameScope scope;
    final ExprTranslator expressions;

    /** The select list as written, with {@code *} expanded. */
    final List<SelectItem> selectList = new ArrayList<>();

    /** The entries that contain a FOR XML subquery, by position. The SQL selects NULL instead of them. */
    final Map<Integer, Expr> deferred = new TreeMap<>();

    /** The columns that the SQL selects: those of the select list, followed by any extra ones. */
    final List<TypedSql> columns = new ArrayList<>();

    final Sql from;
    final List<LockedTable> locked;
    final List<Expr> conditions = new ArrayList<>();
    final List<Sql> where = new ArrayList<>();
    final List<Sql> groupBy;

    private final Sql having;
    private final QuerySyntax syntax;

    TranslatedSelect(TranslationContext context, Query.Select select, @Nullable NameScope outer) {
        context.noteSelect();
        this.select = select;
        syntax = context.syntax;
        scope = new NameScope(context.dialect, outer);
        expressions = new ExprTranslator(context, scope);
        FromTranslator tables = new FromTranslator(context, scope);
        from = tables.joins(select.from());
        locked = tables.locked;
        if (select.where() != null) {
            addConjuncts(select.where(), conditions);
            where.addAll(TypedSql.sqlOf(expressions.values(conditions)));
        }
        locked.forEach(table -> where.add(Sql.of(table.filter())));
        groupBy = new ArrayList<>(TypedSql.sqlOf(expressions.values(select.groupBy())));
        for (Query.Item item : select.items()) {
            if (item.value() instanceof Expr.Star star) {
                selectList.addAll(scope.expand(star));
            } else if (item.value() instanceof Expr.Name name) {
                SelectItem column = expressions.column(name);
                selectList.add(new SelectItem(item.name(), column.value(), column.origin()));
            } else if (item.value().hasForXml() && !syntax.readsTsql()) {
                deferred.put(selectList.size(), item.value());
                selectList.add(new SelectItem(item.name(), TypedSql.NULL, null));
            } else {
                selectList.add(new SelectItem(item.name(), expressions.value(item.value()), null));
            }
        }
        selectList.forEach(item -> columns.add(item.value()));
        having = select.having() == null
                ? Sql.EMPTY
                : expressions.value(select.having()).sql();
    }

    private static void addConjuncts(Expr condition, List<Expr> conjuncts) {
        if (condition instanceof Expr.Chain chain && chain.operators().get(0).equals("AND")) {
            chain.operands().forEach(operand -> addConjuncts(operand, conjuncts));
        } else {
            conjuncts.add(condition);
        }
    }

    /** The position of the column that has this SQL, or -1. */
    int positionOf(TypedSql value) {
        return TypedSql.sqlOf(columns).indexOf(value.sql());
    }

    /** Whether it aggregates without GROUP BY, and so can return a row even if no row matches. */
    boolean isScalarAggregate() {
        return groupBy.isEmpty() && (scope.hasAggregates() || !having.isEmpty());
    }

    Sql sql() {
        return sql(List.of(), Sql.EMPTY, where, List.of());
    }

    /**
     * Returns the SQL with extra columns, an extra table and a different WHERE clause. The extra grouping keys are used
     * only if it has a GROUP BY already.
     */
    Sql sql(List<Sql> moreColumns, Sql table, List<Sql> filter, List<Sql> moreGroups) {
        List<Sql> list = new ArrayList<>();
        Stream.concat(TypedSql.sqlOf(columns).stream(), moreColumns.stream())
                .forEach(column ->
                        list.add(Sql.concat(column, Sql.of(" AS " + TranslatedQuery.columnName(list.size())))));
        Sql tables = Sql.join(
                ", ", Stream.of(table, from).filter(part -> !part.isEmpty()).toList());
        List<Sql> groups =
                Stream.concat(groupBy.stream(), moreGroups.stream()).distinct().toList();
        return Sql.concat(
                Sql.of(select.distinct() ? "SELECT DISTINCT " : "SELECT "),
                Sql.join(", ", list),
                tables.isEmpty() ? Sql.of(syntax.dummyFrom()) : clause("FROM", tables),
                clause("WHERE", Sql.join(" AND ", filter)),
                groupBy.isEmpty() ? Sql.EMPTY : clause("GROUP BY", Sql.join(", ", groups)),
                clause("HAVING", having));
    }

    static Sql clause(String keyword, Sql content) {
        return content.isEmpty() ? content : Sql.concat(Sql.of(" " + keyword + " "), content);
    }
}
