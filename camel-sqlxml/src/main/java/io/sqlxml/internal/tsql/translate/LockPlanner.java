package io.sqlxml.internal.tsql.translate;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.ColumnType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Plans the locks that the table hints of one query ask for, or refuses them. */
final class LockPlanner {
    private final TranslationContext context;
    private final TranslatedQuery query;
    private final TranslatedSelect select;
    private final @Nullable ForXmlClause clause;
    private final boolean outermost;

    private LockPlanner(
            TranslationContext context, TranslatedQuery query, @Nullable ForXmlClause clause, boolean outermost) {
        this.context = context;
        this.query = query;
        this.select = query.first();
        this.clause = clause;
        this.outermost = outermost;
    }

    /** Adds a plan to the context for each locked table. The query's ORDER BY must have been translated. */
    static void plan(
            TranslationContext context, TranslatedQuery query, @Nullable ForXmlClause clause, boolean outermost) {
        for (TranslatedSelect branch : query.branches) {
            for (LockedTable table : branch.locked) {
                context.locks.add(new LockPlanner(context, query, clause, outermost).plan(table));
            }
        }
    }

    private LockPlan plan(LockedTable table) {
        checkPlace(table);
        boolean rowByRow = !select.select.distinct()
                && select.groupBy.isEmpty()
                && !select.isScalarAggregate()
                && !select.scope.hasWindows()
                && !query.limit.withTies();
        boolean oneClause = outermost
                && rowByRow
                && select.locked.size() == 1
                && (select.scope.relations().size() == 1 || context.syntax.locksOneTableOfJoin());
        if (table.key().isEmpty() && !oneClause) {
            throw table.refusal("this query has to lock its rows by key, and it has no primary key", "Add one.");
        }
        List<TypedSql> columns = new ArrayList<>(table.key());
        List<TypedSql> element = elementColumns();
        columns.addAll(element == null ? List.of() : element);
        LockPlan.Items items = !outermost
                        || !rowByRow
                        || query.limit.offset() != null
                        || (clause != null && clause.mode() == ForXmlClause.Mode.EXPLICIT)
                ? LockPlan.Items.UNKNOWN
                : element == null ? LockPlan.Items.ONE_PER_ROW : LockPlan.Items.ONE_PER_GROUP;
        return new LockPlan(
                table,
                context.syntax,
                table.key().isEmpty() ? Sql.EMPTY : candidates(columns, rowByRow),
                columns.stream()
                        .map(column -> Objects.requireNonNullElse(column.type(), ResultColumn.UNKNOWN))
                        .toList(),
                rowByRow ? query.limit : Query.Limit.NONE,
                items,
                oneClause);
    }

    private void checkPlace(LockedTable table) {
        if (query.isUnion()) {
            throw table.refusal(
                    "it stands in a branch of " + query.operators.get(0),
                    "Lock the rows in a common table expression with TOP, and read that in each branch.");
        } else if (select.scope.correlation() != null || select.scope.isCorrelated()) {
            throw table.refusal(
                    "it stands in a correlated or FOR XML subquery", "Lock the table of the outer query only.");
        } else if (select.scope.isNullable(table.relation())) {
            throw table.refusal("it is on the optional side of an outer join", "Lock the other table only.");
        } else if (!outermost && query.limit.count() == null) {
            throw table.refusal(
                    "it stands in a subquery without TOP, which would lock rows that the outer query does not read",
                    "Add TOP, or move the table into the outer query.");
        }
    }

    /**
     * The columns that are equal in all rows of one top-level element, where AUTO mode nests several tables. Null if
     * each row gives an element. Large values are left out, which can only make the groups larger.
     */
    private @Nullable List<TypedSql> elementColumns() {
        List<NameScope.SelectItem> plain =
                select.selectList.stream().filter(item -> item.origin() != null).toList();
        List<ResultColumn.SourceTable> levels = plain.stream()
                .map(item -> requireNonNull(item.origin()).source())
                .distinct()
                .toList();
        if (clause == null
                || levels.size() < 2
                || (clause.mode() != ForXmlClause.Mode.AUTO && clause.mode() != ForXmlClause.Mode.NESTED)) {
            return null;
        }
        return plain.stream()
                .filter(item -> requireNonNull(item.origin()).source().equals(levels.get(0)))
                .filter(item -> requireNonNull(item.origin()).keyPosition() >= 0
                        || isSmall(item.value().type()))
                .map(NameScope.SelectItem::value)
                .toList();
    }

    private static boolean isSmall(@Nullable ColumnType type) {
        return type != null
                && switch (type.kind()) {
                    case TEXT, BINARY -> type.size() > 0 && type.size() <= 8000;
                    case XML, OTHER -> false;
                    default -> true;
                };
    }

    /** The query's own FROM, WHERE and ORDER BY under another select list. */
    private Sql candidates(List<TypedSql> columns, boolean ordered) {
        List<Sql> order = new ArrayList<>();
        for (TiesByRank.RankKey key : ordered ? query.rankKeys : List.<TiesByRank.RankKey>of()) {
            TypedSql selected = key.position() < 0 ? null : select.columns.get(key.position());
            if (selected == null || selected.constant() == null) {
                Sql sql = selected == null ? requireNonNull(key.expression()) : selected.sql();
                order.add(ExprTranslator.sortKey(context.syntax, sql, key.nullable(), key.sort()));
            }
        }
        return context.statement(Sql.concat(
                Sql.of("SELECT "),
                LockPlan.fetched(columns, context.syntax),
                TranslatedSelect.clause("FROM", select.from),
                TranslatedSelect.clause("WHERE", Sql.join(" AND ", select.where)),
                TranslatedSelect.clause("ORDER BY", Sql.join(", ", order))));
    }
}
