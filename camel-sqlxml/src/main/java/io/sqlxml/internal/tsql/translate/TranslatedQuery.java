package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.NameScope.SelectItem;
import io.sqlxml.internal.value.ColumnType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A query translated into the database's SQL, to which columns and sort keys can still be added. It consists of one or
 * more SELECTs combined by set operators, called <em>branches</em>, with their ORDER BY and row limit.
 */
final class TranslatedQuery {
    final List<TranslatedSelect> branches;
    final List<String> operators;
    final List<Sql> order = new ArrayList<>();
    Query.Limit limit;

    /** The keys of {@link #order}, in the form that {@link TiesByRank} needs. */
    final List<TiesByRank.RankKey> rankKeys = new ArrayList<>();

    private final CastTranslator casts;

    TranslatedQuery(List<TranslatedSelect> branches, Query query, CastTranslator casts) {
        this.branches = branches;
        this.operators = query.operators();
        this.casts = casts;
        Query.Limit top = query.first().top();
        if (!isUnion() && !top.isNone() && !query.limit().isNone()) {
            throw Failure.definition("A SELECT cannot have both TOP and OFFSET or FETCH. Remove one.");
        }
        limit = isUnion() || top.isNone() ? query.limit() : top;
        for (TranslatedSelect branch : branches) {
            if (branch.selectList.size() != first().selectList.size() || branch.selectList.isEmpty()) {
                throw Failure.definition("One SELECT of a " + (isUnion() ? operators.get(0) : "query") + " has "
                        + branch.selectList.size() + " columns, and the first has "
                        + first().selectList.size()
                        + ". Give each the same number.");
            }
        }
    }

    static String columnName(int position) {
        return "c" + (position + 1);
    }

    TranslatedSelect first() {
        return branches.get(0);
    }

    boolean isUnion() {
        return branches.size() > 1;
    }

    boolean hasForXmlSubquery() {
        return branches.stream().anyMatch(branch -> !branch.deferred.isEmpty());
    }

    boolean isLimited() {
        return !limit.isNone();
    }

    /** The number of columns that the database returns. */
    int width() {
        return first().columns.size();
    }

    /** Adds a column to every branch, and returns its position. The function receives the index of the branch. */
    int addColumn(IntFunction<TypedSql> ofBranch) {
        for (int i = 0; i < branches.size(); i++) {
            branches.get(i).columns.add(ofBranch.apply(i));
        }
        return width() - 1;
    }

    /**
     * Converts each column to one type across all branches. A column that is NULL in all of them becomes an integer.
     */
    void unify() {
        for (int position = 0; position < width(); position++) {
            List<TypedSql> values = column(position);
            if (values.stream().allMatch(TypedSql::isNull)) {
                values = Collections.nCopies(values.size(), casts.nullOf(ResultColumn.ONLY_NULL));
            } else if (isUnion()) {
                values = casts.unify(values);
            }
            for (int i = 0; i < branches.size(); i++) {
                branches.get(i).columns.set(position, values.get(i));
            }
        }
    }

    /** Wraps each column of known type in the SQL template that the function returns for that type. */
    void wrapColumns(Function<ColumnType, String> template) {
        branches.forEach(branch -> branch.columns.replaceAll(
                value -> value.type() == null ? value : value.wrap(template.apply(value.type()), value.type())));
    }

    private List<TypedSql> column(int position) {
        return branches.stream().map(branch -> branch.columns.get(position)).toList();
    }

    boolean isNullable(int position) {
        return column(position).stream().anyMatch(TypedSql::nullable);
    }

    @Nullable
    ColumnType type(int position) {
        return TypeRules.common(column(position));
    }

    /** Returns the select list, with each column's common type across all branches. */
    List<SelectItem> selectList() {
        return IntStream.range(0, first().selectList.size())
                .mapToObj(i -> new SelectItem(
                        first().selectList.get(i).name(),
                        new TypedSql(first().columns.get(i).sql(), type(i), isNullable(i), null),
                        isUnion() ? null : first().selectList.get(i).origin()))
                .toList();
    }

    Sql sql() {
        Sql ranked = first().expressions.tiesByRank(this);
        if (ranked != null) {
            return ranked;
        }
        return Sql.concat(
                unordered(),
                TranslatedSelect.clause("ORDER BY", Sql.join(", ", order)),
                first().expressions.limit(limit));
    }

    Sql unordered() {
        if (!isUnion()) {
            return first().sql();
        }
        List<Sql> parts = new ArrayList<>();
        for (TranslatedSelect branch : branches) {
            if (!parts.isEmpty()) {
                parts.add(Sql.of(operators.get(parts.size() / 2)));
            }
            Query.Limit top = branch.select.top();
            parts.add(top.isNone() ? branch.sql() : Sql.fill("({0}{1})", branch.sql(), branch.expressions.limit(top)));
        }
        return Sql.join(" ", parts);
    }
}
