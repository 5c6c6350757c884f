package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.tsql.syntax.Expr.Parameter;
import io.sqlxml.internal.tsql.syntax.Query.Item;
import io.sqlxml.internal.tsql.syntax.Query.Join;
import io.sqlxml.internal.tsql.syntax.Query.Limit;
import io.sqlxml.internal.tsql.syntax.Query.Select;
import io.sqlxml.internal.tsql.syntax.Query.TableSource;
import io.sqlxml.internal.tsql.syntax.SelectStatement.Cte;
import io.sqlxml.internal.tsql.syntax.Token.Category;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Parses a SELECT statement by recursive descent. Join and query hints are left out of the syntax tree. */
final class QueryParser {
    private static final Set<String> SET_OPERATORS = Set.of("UNION", "EXCEPT", "INTERSECT");
    private static final Set<String> SIDES = Set.of("INNER", "LEFT", "RIGHT", "FULL");
    private static final Set<String> JOIN_HINTS = Set.of("LOOP", "HASH", "MERGE", "REMOTE");
    private static final Set<String> ROWS = Set.of("ROW", "ROWS");
    private static final Set<String> UNSUPPORTED = Set.of("PIVOT", "UNPIVOT", "TABLESAMPLE", "INTO");

    /** A range of offsets in the source text. */
    private record Span(int from, int to) {}

    private final String source;
    private final TokenStream in;
    private final ExprParser expressions;
    private final List<TableHints> locks = new ArrayList<>();
    private Span lastXmlQuery = new Span(0, 0);

    QueryParser(String source) {
        this.source = source;
        in = new TokenStream(source);
        expressions = new ExprParser(in, this::query);
    }

    SelectStatement statement() {
        skipSemicolons();
        int start = in.peek().start();
        Map<String, String> namespaces = Map.of();
        List<Cte> ctes = List.of();
        if (in.accept("WITH")) {
            if (in.accept("XMLNAMESPACES")) {
                namespaces = ForXmlParser.namespaces(in);
            }
            if (namespaces.isEmpty() || in.accept(",")) {
                in.accept("RECURSIVE");
                ctes = in.list(this::cte);
            }
        }
        Span prologue = new Span(start, in.peek().start());
        Query query = query();
        Span body = new Span(prologue.to, in.peek().start());
        if (query.forXml() == null && onlySubquery(query) instanceof Expr.Subquery only && only.hasForXml()) {
            query = only.query();
        }
        if (query.forXml() != null) {
            body = lastXmlQuery;
        }
        int hints = in.peek().start();
        if (in.accept("OPTION")) {
            queryHints();
        }
        Sql verbatim = Sql.concat(
                text(prologue),
                text(body),
                Sql.of(" "),
                text(new Span(hints, in.peek().start())));
        skipSemicolons();
        in.accept("GO");
        if (!in.lookingAt(Category.END)) {
            throw in.expected("the end of the one SELECT statement" + (query.forXml() == null ? ", or FOR XML," : ""));
        }
        List<Parameter> parameters = in.all().stream()
                .filter(token -> token.category() == Category.PARAMETER)
                .map(token -> Parameter.of(token.text()))
                .distinct()
                .toList();
        return new SelectStatement(namespaces, ctes, query, parameters, verbatim, List.copyOf(locks));
    }

    private static @Nullable Expr onlySubquery(Query query) {
        Select select = query.first();
        boolean alone = query.selects().size() == 1
                && select.items().size() == 1
                && select.from().isEmpty()
                && select.where() == null
                && select.top().isNone();
        return alone ? select.items().get(0).value() : null;
    }

    private void skipSemicolons() {
        while (in.lookingAt(";")) {
            in.next();
        }
    }

    private Sql text(Span span) {
        List<Sql> parts = new ArrayList<>();
        int at = span.from;
        for (Token token : in.all()) {
            if (token.category() == Category.PARAMETER && token.start() >= span.from && token.end() <= span.to) {
                parts.add(Sql.of(source.substring(at, token.start())));
                parts.add(Sql.of(new Sql.ParameterSlot(Parameter.of(token.text()), null, null)));
                at = token.end();
            }
        }
        parts.add(Sql.of(source.substring(at, span.to)));
        return Sql.join("", parts);
    }

    private Cte cte() {
        String name = in.name();
        List<String> columns = columnNames();
        in.expect("AS");
        return new Cte(name, columns, in.inParentheses(this::query));
    }

    private List<String> columnNames() {
        return in.lookingAt("(") ? in.inParentheses(() -> in.list(in::name)) : List.of();
    }

    private Query query() {
        return in.nested(this::queryBody);
    }

    private Query queryBody() {
        int start = in.peek().start();
        Query first = term();
        if (first.forXml() != null) {
            return first;
        }
        List<Select> selects = new ArrayList<>();
        List<String> operators = new ArrayList<>();
        if (in.lookingAtAny(SET_OPERATORS) && !isUnionAll(first)) {
            selects.add(asSelect(first));
        } else if (isOrdered(first)) {
            if (in.lookingAt(")")) {
                return first;
            }
            selects.add(asSelect(first));
        } else {
            selects.addAll(first.selects());
            operators.addAll(first.operators());
        }
        while (in.lookingAtAny(SET_OPERATORS)) {
            String operator = in.next().upper() + (in.accept("ALL") ? " ALL" : "");
            Query next = term();
            boolean flat = operator.equals("UNION ALL") && isUnionAll(next) && !in.lookingAt("INTERSECT");
            for (Select select : flat ? next.selects() : List.of(asSelect(next))) {
                operators.add(operator);
                selects.add(select);
            }
        }
        List<Query.Sort> orderBy = in.accept("ORDER", "BY") ? expressions.sorts() : List.of();
        Limit limit = limit();
        int end = in.peek().start();
        ForXmlClause clause = null;
        if (in.accept("FOR")) {
            if (!in.accept("XML")) {
                throw in.expected("the XML of FOR XML");
            }
            clause = ForXmlParser.clause(in);
            lastXmlQuery = new Span(start, end);
        }
        return new Query(List.copyOf(selects), List.copyOf(operators), orderBy, limit, clause);
    }

    private static boolean isOrdered(Query query) {
        return !query.orderBy().isEmpty() || !query.limit().isNone() || query.forXml() != null;
    }

    private boolean isUnionAll(Query query) {
        return !isOrdered(query)
                && query.operators().stream().allMatch("UNION ALL"::equals)
                && !in.lookingAt("INTERSECT");
    }

    private Query term() {
        return in.lookingAt("(") ? in.inParentheses(this::query) : Query.of(List.of(select()), List.of());
    }

    /**
     * Returns the query as a single SELECT. One with set operators or clauses of its own is wrapped in a derived table.
     */
    private static Select asSelect(Query query) {
        if (query.selects().size() == 1 && !isOrdered(query)) {
            return query.first();
        }
        return plainSelect(
                List.of(new Expr.Star(List.of())),
                List.of(new Join("", new Query.DerivedTable(query, "row", List.of()), null)));
    }

    private static Select plainSelect(List<Expr> values, List<Join> from) {
        List<Item> items = values.stream().map(value -> new Item(value, null)).toList();
        return new Select(false, Limit.NONE, items, from, null, List.of(), null);
    }

    private Limit limit() {
        Expr count = in.accept("LIMIT") ? expressions.value() : null;
        Expr offset = in.accept("OFFSET") ? expressions.value() : null;
        if (offset != null && in.lookingAtAny(ROWS)) {
            in.next();
        }
        boolean ties = false;
        if (in.accept("FETCH", "FIRST") || in.accept("FETCH", "NEXT")) {
            count = in.lookingAtAny(ROWS) ? new Expr.Numeral("1") : expressions.value();
            if (!in.accept("ROW")) {
                in.expect("ROWS");
            }
            ties = in.accept("WITH", "TIES");
            if (!ties) {
                in.expect("ONLY");
            }
        }
        return new Limit(offset, count, ties);
    }

    private Select select() {
        if (!in.accept("SELECT")) {
            throw in.expected("the SELECT of SELECT ... FOR XML");
        }
        boolean distinct = !in.accept("ALL") && in.accept("DISTINCT");
        Limit top = in.accept("TOP") ? top() : Limit.NONE;
        List<Item> items = in.list(this::item);
        refuseUnsupported();
        List<Join> from = in.accept("FROM") ? joins() : List.of();
        Expr where = in.accept("WHERE") ? expressions.condition() : null;
        List<Expr> groupBy = in.accept("GROUP", "BY") ? in.list(expressions::condition) : List.of();
        if (!groupBy.isEmpty() && (in.lookingAt("WITH", "ROLLUP") || in.lookingAt("WITH", "CUBE"))) {
            in.next();
            groupBy = List.of(ExprParser.call(in.next().upper(), groupBy));
        }
        return new Select(
                distinct, top, items, from, where, groupBy, in.accept("HAVING") ? expressions.condition() : null);
    }

    private void refuseUnsupported() {
        if (in.lookingAtAny(UNSUPPORTED)) {
            throw in.fault(in.peek().upper() + " is not supported. Rewrite the query without it, or put it in a view.");
        }
    }

    private Limit top() {
        Expr count = in.lookingAt("(") ? in.inParentheses(expressions::value) : expressions.constant();
        if (in.accept("PERCENT")) {
            if (!(count instanceof Expr.Numeral share && share.digits().matches("100(\\.0*)?"))) {
                throw in.fault("TOP ... PERCENT is supported for 100 only. Give a number of rows.");
            }
            in.accept("WITH", "TIES");
            return Limit.NONE;
        }
        return new Limit(null, count, in.accept("WITH", "TIES"));
    }

    private Item item() {
        if ((in.lookingAtName() || in.lookingAt(Category.STRING))
                && in.peek(1).is("=")
                && !in.peek().text().startsWith("@")) {
            String alias = in.next().text();
            in.next();
            return new Item(expressions.value(), alias);
        }
        Expr value = expressions.condition();
        if (value instanceof Expr.Star) {
            return new Item(value, null);
        }
        boolean as = in.accept("AS");
        return new Item(value, in.lookingAt(Category.STRING) ? in.string() : as ? in.name() : bareAlias());
    }

    private @Nullable String alias() {
        return in.accept("AS") ? in.name() : bareAlias();
    }

    /**
     * Parses an alias without AS, if there is one. GO, LIMIT and OFFSET are not reserved words, so the token after them
     * decides whether they are aliases.
     */
    private @Nullable String bareAlias() {
        Category after = in.peek(1).category();
        boolean clause = (in.lookingAt("GO") && after == Category.END)
                || ((in.lookingAt("LIMIT") || in.lookingAt("OFFSET"))
                        && (after == Category.NUMBER || after == Category.PARAMETER));
        return in.lookingAtName() && !clause ? in.name() : null;
    }

    private List<Join> joins() {
        List<Join> joins = new ArrayList<>(List.of(new Join("", source(), null)));
        for (String kind; (kind = in.accept(",") ? "," : joinKind()) != null; ) {
            joins.add(join(kind));
        }
        return List.copyOf(joins);
    }

    private Join join(String kind) {
        TableSource right = source();
        if (!kind.endsWith("JOIN") || kind.startsWith("CROSS")) {
            return new Join(kind, right, null);
        }
        // In "a JOIN b JOIN c ON .. ON ..", b and c are joined first.
        List<Join> inner = new ArrayList<>(List.of(new Join("", right, null)));
        for (String next; (next = joinKind()) != null; ) {
            String innerKind = next;
            inner.add(in.nested(() -> join(innerKind)));
        }
        in.expect("ON");
        return new Join(kind, inner.size() == 1 ? right : new Query.NestedJoin(inner), expressions.condition());
    }

    private @Nullable String joinKind() {
        for (String kind : List.of("CROSS JOIN", "CROSS APPLY", "OUTER APPLY", "JOIN")) {
            if (in.accept(kind.split(" ", -1))) {
                return kind.equals("JOIN") ? "INNER JOIN" : kind;
            }
        }
        if (!in.lookingAtAny(SIDES)) {
            return null;
        }
        String side = in.next().upper();
        in.accept("OUTER");
        if (in.lookingAtAny(JOIN_HINTS)) {
            in.next();
        }
        in.expect("JOIN");
        return side + " JOIN";
    }

    private TableSource source() {
        TableSource read = in.nested(() -> in.lookingAt("(") ? inParentheses() : namedSource());
        refuseUnsupported();
        return read;
    }

    private TableSource inParentheses() {
        if (in.lookingAt("(", "VALUES")) {
            return derived(in.inParentheses(this::values));
        }
        return expressions.seesSubquery()
                ? derived(in.inParentheses(this::query))
                : new Query.NestedJoin(in.inParentheses(this::joins));
    }

    private Query values() {
        in.expect("VALUES");
        List<Select> rows = in.list(() -> plainSelect(in.inParentheses(() -> in.list(expressions::value)), List.of()));
        return Query.of(rows, Collections.nCopies(rows.size() - 1, "UNION ALL"));
    }

    private TableSource derived(Query query) {
        String alias = alias();
        if (alias == null) {
            throw in.expected("the alias of a derived table");
        }
        return new Query.DerivedTable(query, alias, columnNames());
    }

    private TableSource namedSource() {
        List<String> name = expressions.dottedName();
        Set<String> written = new TreeSet<>();
        TableHints.parse(in, written);
        if (in.lookingAt("(") && written.isEmpty()) {
            return new Query.TableFunction(expressions.callOf(name), alias(), columnNames());
        }
        String alias = alias();
        TableHints.parse(in, written);
        TableHints hints = TableHints.of(written, in);
        if (hints.locks()) {
            locks.add(hints);
        }
        return new Query.NamedTable(name, alias, hints);
    }

    /** Parses OPTION (...). As on SQL Server, a locking hint in TABLE HINT may only repeat that of a table. */
    private void queryHints() {
        in.expect("(");
        while (!in.accept(")")) {
            if (in.lookingAt(Category.END)) {
                throw in.expected(")");
            } else if (in.accept("TABLE", "HINT", "(")) {
                expressions.dottedName();
                in.accept(",");
                Set<String> written = new TreeSet<>();
                TableHints.parseList(in, written);
                TableHints hints = TableHints.of(written, in);
                if (hints.locks() && !locks.contains(hints)) {
                    throw in.fault("TABLE HINT cannot add a lock. Write " + hints + " after the table.");
                }
            } else if (in.lookingAt("(")) {
                in.skipParentheses();
            } else {
                in.next();
            }
        }
    }
}
