package io.sqlxml.internal.tsql.translate;

import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.tsql.translate.NameScope.SelectItem;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Builds the ORDER BY clause of a {@link TranslatedQuery}. A sort key that is also a column of the result is written as
 * its position, which every database accepts.
 */
final class OrderByTranslator {
    private static final Query.Sort ASCENDING = new Query.Sort(new Expr.Null(), false, true);

    private final TranslatedQuery translated;
    private final QuerySyntax syntax;
    private final boolean byPositionOnly;
    private final Set<Integer> used = new HashSet<>();

    /**
     * @param byPositionOnly whether to add every other sort key as an extra column, so that an enclosing statement can
     *     do the sorting
     */
    OrderByTranslator(TranslatedQuery translated, QuerySyntax syntax, boolean byPositionOnly) {
        this.translated = translated;
        this.syntax = syntax;
        this.byPositionOnly = byPositionOnly;
    }

    void add(Query.Sort sort) {
        TranslatedSelect first = translated.first();
        int position = named(sort.key());
        if (position < 0) {
            TypedSql key = first.expressions.value(sort.key());
            position = key.isNull() ? -1 : first.positionOf(key);
            if (position < 0) {
                if (translated.isUnion() || first.select.distinct()) {
                    throw Failure.definition(
                            "With UNION or DISTINCT, ORDER BY can only name what is in the select list."
                                    + " Select the key, or give its alias or position.");
                }
                add(key, sort);
                return;
            }
        }
        for (TranslatedSelect branch : translated.branches) {
            if (branch.deferred.containsKey(position)) {
                throw ExprTranslator.outOfScope("FOR XML in ORDER BY");
            }
        }
        add(position, sort);
    }

    private void add(TypedSql key, Query.Sort sort) {
        if (key.constant() != null) {
            return;
        }
        if (byPositionOnly) {
            int position = translated.first().positionOf(key);
            add(position >= 0 ? position : translated.addColumn(branch -> key), sort);
        } else {
            translated.order.add(ExprTranslator.sortKey(syntax, key.sql(), key.nullable(), sort));
            translated.rankKeys.add(new TiesByRank.RankKey(-1, key.sql(), key.nullable(), sort));
        }
    }

    private void add(int position, Query.Sort sort) {
        if (used.add(position)) {
            Sql key = Sql.of(String.valueOf(position + 1));
            translated.order.add(ExprTranslator.sortKey(syntax, key, translated.isNullable(position), sort));
            translated.rankKeys.add(new TiesByRank.RankKey(position, null, translated.isNullable(position), sort));
        }
    }

    void ascending(int position) {
        add(position, ASCENDING);
    }

    /** Sorts by the primary keys of the tables, which is the order in which a table is usually read. */
    void byPrimaryKeys() {
        for (NameScope.Relation relation : translated.first().scope.relations()) {
            relation.columns().stream()
                    .filter(column -> column.keyPosition() >= 0)
                    .sorted(Comparator.comparingInt(NameScope.RelationColumn::keyPosition))
                    .forEach(column -> add(column.value(), ASCENDING));
        }
    }

    /** Returns the position in the select list that a number or name refers to, or -1. */
    private int named(Expr key) {
        List<SelectItem> selectList = translated.first().selectList;
        if (key instanceof Expr.Numeral numeral) {
            int position = numeral.digits().matches("\\d{1,9}") ? Integer.parseInt(numeral.digits()) : 0;
            if (position < 1 || position > selectList.size()) {
                throw Failure.definition("ORDER BY " + numeral.digits() + " is not the position of a column. Give 1 to "
                        + selectList.size() + ".");
            }
            return position - 1;
        }
        int found = -1;
        if (key instanceof Expr.Name name && name.qualifier().isEmpty()) {
            for (int i = 0; i < selectList.size(); i++) {
                if (name.last().equals(selectList.get(i).name())) {
                    return i;
                }
                found = found < 0
                                && name.last()
                                        .equalsIgnoreCase(selectList.get(i).name())
                        ? i
                        : found;
            }
        }
        return found;
    }
}
