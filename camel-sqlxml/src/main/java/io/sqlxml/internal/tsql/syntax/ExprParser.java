package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.tsql.syntax.Token.Category;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** Parses expressions and conditions by recursive descent, with the operator precedence of T-SQL. */
final class ExprParser {
    private static final Set<String> COMPARISONS = Set.of("=", "<>", "!=", "<", ">", "<=", ">=", "!<", "!>");
    private static final Map<String, String> STANDARD = Map.of("!=", "<>", "!<", ">=", "!>", "<=");
    private static final Set<String> QUANTIFIERS = Set.of("ANY", "ALL", "SOME");
    private static final Set<String> ADDITIVE_OPERATORS = Set.of("+", "-", "&", "|", "^", "||");
    private static final Set<String> MULTIPLICATIVE_OPERATORS = Set.of("*", "/", "%");
    private static final Set<String> SIGNS = Set.of("+", "-", "~");
    private static final Set<String> METHODS = Set.of("value", "query", "exist", "nodes", "modify");
    private static final Set<String> ARGUMENT_WORDS = Set.of("FROM", "FOR", "IN", "AS", "ORDER", "BY", "ASC", "DESC");
    private static final Set<String> TYPED_LITERALS = Set.of("DATE", "TIME", "TIMESTAMP", "INTERVAL");
    private static final Set<String> UNITS = Set.of("YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND");
    private static final Set<String> AFTER_QUERY = Set.of("UNION", "EXCEPT", "INTERSECT", "ORDER", "FOR");

    private final TokenStream in;
    private final Supplier<Query> query;

    ExprParser(TokenStream in, Supplier<Query> query) {
        this.in = in;
        this.query = query;
    }

    static Expr call(String function, List<Expr> arguments) {
        return new Expr.Call(List.of(function), false, arguments, List.of(), null);
    }

    Expr condition() {
        return in.nested(() -> chain(Set.of("OR"), () -> chain(Set.of("AND"), this::negation)));
    }

    Expr value() {
        return in.nested(this::sum);
    }

    List<Query.Sort> sorts() {
        return in.list(() -> {
            Expr key = condition();
            boolean descending = !in.accept("ASC") && in.accept("DESC");
            boolean nullsLow = in.accept("NULLS", "FIRST") ? !descending : !in.accept("NULLS", "LAST") || descending;
            return new Query.Sort(key, descending, nullsLow);
        });
    }

    private Expr chain(Set<String> operators, Supplier<Expr> operand) {
        List<Expr> operands = new ArrayList<>(List.of(operand.get()));
        List<String> between = new ArrayList<>();
        while (in.lookingAtAny(operators)) {
            between.add(in.next().upper());
            operands.add(operand.get());
        }
        return between.isEmpty() ? operands.get(0) : new Expr.Chain(List.copyOf(operands), List.copyOf(between));
    }

    private Expr negation() {
        if (in.accept("NOT")) {
            return new Expr.Unary("NOT", in.nested(this::negation));
        }
        return in.accept("EXISTS") ? new Expr.Unary("EXISTS", subquery()) : predicate(sum());
    }

    private Expr predicate(Expr left) {
        if (in.lookingAtAny(COMPARISONS)) {
            String written = in.next().text();
            String operator = STANDARD.getOrDefault(written, written);
            return in.lookingAtAny(QUANTIFIERS)
                    ? new Expr.Comparison(left, operator + " " + in.next().upper(), List.of(subquery()))
                    : new Expr.Comparison(left, operator, List.of(sum()));
        }
        if (in.accept("IS")) {
            String is = in.accept("NOT") ? "IS NOT" : "IS";
            if (in.accept("DISTINCT", "FROM")) {
                return new Expr.Comparison(left, is + " DISTINCT FROM", List.of(sum()));
            }
            if (!in.lookingAt("NULL") && !in.lookingAt("TRUE") && !in.lookingAt("FALSE")) {
                throw in.expected("NULL");
            }
            return new Expr.Unary(is + " " + in.next().upper(), left);
        }
        String not = in.accept("NOT") ? "NOT " : "";
        if (in.accept("IN")) {
            List<Expr> right = seesSubquery() ? List.of(subquery()) : in.inParentheses(() -> in.list(this::value));
            return new Expr.Comparison(left, not + "IN", right);
        } else if (in.accept("BETWEEN")) {
            Expr low = sum();
            in.expect("AND");
            return new Expr.Comparison(left, not + "BETWEEN", List.of(low, sum()));
        } else if (in.accept("LIKE")) {
            return new Expr.Like(left, !not.isEmpty(), sum(), in.accept("ESCAPE") ? in.string() : null);
        } else if (!not.isEmpty()) {
            throw in.expected("IN, BETWEEN or LIKE");
        }
        return left;
    }

    private Expr sum() {
        return chain(ADDITIVE_OPERATORS, () -> chain(MULTIPLICATIVE_OPERATORS, this::signed));
    }

    private Expr signed() {
        return in.lookingAtAny(SIGNS) ? new Expr.Unary(in.next().text(), in.nested(this::signed)) : suffixed(primary());
    }

    private Expr suffixed(Expr value) {
        Expr longer;
        if (in.accept(".")) {
            longer = new Expr.Method(value, in.name().toLowerCase(Locale.ROOT), in.inParentheses(this::arguments));
        } else if (in.accept("::")) {
            longer = new Expr.Cast(value, TypeName.read(in), 0);
        } else if (in.accept("COLLATE")) {
            longer = call("COLLATE", List.of(value, new Expr.Text(in.name())));
        } else if (in.accept("AT", "TIME", "ZONE")) {
            longer = new Expr.Phrase(List.of(value, new Expr.Word("AT TIME ZONE"), in.nested(this::primary)));
        } else {
            return value;
        }
        return in.nested(() -> suffixed(longer));
    }

    /** Parses a literal or a parameter. */
    Expr constant() {
        String text = in.peek().text();
        Expr constant = switch (in.peek().category()) {
            case STRING -> new Expr.Text(text);
            case BYTES -> new Expr.Bytes(text.length() % 2 == 0 ? text : "0" + text);
            case PARAMETER -> Expr.Parameter.of(text);
            case NUMBER ->
                text.startsWith("$")
                        ? new Expr.Cast(new Expr.Numeral(text.substring(1)), new TypeName("money", List.of()), 0)
                        : new Expr.Numeral(text);
            default -> throw in.expected("an expression");
        };
        in.next();
        return constant;
    }

    private Expr primary() {
        if (in.accept("NULL")) {
            return new Expr.Null();
        } else if (in.accept("*")) {
            return new Expr.Star(List.of());
        } else if (in.accept("CASE")) {
            return caseWhen();
        } else if (seesSubquery()) {
            return subquery();
        } else if (in.lookingAt("(")) {
            List<Expr> row = in.inParentheses(() -> in.list(this::condition));
            return row.size() == 1 ? row.get(0) : call("", row);
        } else if (in.accept("CAST", "(")) {
            Expr value = condition();
            in.expect("AS");
            return endOfCast(value, TypeName.read(in));
        } else if (in.accept("CONVERT", "(")) {
            TypeName type = TypeName.read(in);
            in.expect(",");
            return endOfCast(condition(), type);
        } else if (in.lookingAt("LEFT", "(") || in.lookingAt("RIGHT", "(")) {
            return callOf(List.of(in.next().text()));
        } else if (seesTypedLiteral()) {
            List<Expr> parts = new ArrayList<>(List.of(new Expr.Word(in.next().upper()), constant()));
            if (in.lookingAtAny(UNITS) && parts.get(0).equals(new Expr.Word("INTERVAL"))) {
                parts.add(new Expr.Word(in.next().upper()));
            }
            return new Expr.Phrase(List.copyOf(parts));
        }
        return in.lookingAtName() ? named() : constant();
    }

    /**
     * Whether a literal such as {@code DATE '2020-01-31'} comes next. Its value must begin with a digit, because in
     * T-SQL {@code Date 'When'} is a column followed by its alias.
     */
    private boolean seesTypedLiteral() {
        Token next = in.peek(1);
        return in.lookingAtAny(TYPED_LITERALS)
                && (next.category() == Category.STRING || next.category() == Category.NUMBER)
                && next.text().matches("-?\\d.*");
    }

    private Expr endOfCast(Expr value, TypeName type) {
        int style = in.accept(",") ? TypeName.smallNumber(in) : 0;
        in.expect(")");
        return new Expr.Cast(value, type, style);
    }

    private Expr named() {
        boolean bare = in.lookingAt(Category.WORD);
        if (bare && in.peek().text().startsWith("@") && !in.peek().text().startsWith("@@")) {
            String variable = in.peek().text();
            throw in.fault("The SQL has the variable " + variable + ". Write the parameter :#" + variable.substring(1)
                    + ", which a header of that name fills.");
        }
        List<String> parts = dottedName();
        if (in.accept(".", "*")) {
            return new Expr.Star(parts);
        }
        return in.lookingAt("(") ? callOf(parts) : new Expr.Name(parts, bare && parts.size() == 1);
    }

    /** Parses a name with dots in it. An omitted part, as in {@code db..table}, is returned as an empty string. */
    List<String> dottedName() {
        List<String> parts = new ArrayList<>(List.of(in.name()));
        while (in.lookingAt(".") && !in.peek(1).is("*")) {
            in.next();
            parts.add(
                    in.lookingAt(".")
                            ? ""
                            : in.lookingAt(Category.WORD) ? in.next().text() : in.name());
        }
        return List.copyOf(parts);
    }

    /** Parses the rest of a function or method call whose name has just been read. */
    Expr callOf(List<String> name) {
        String last = name.get(name.size() - 1).toLowerCase(Locale.ROOT);
        in.expect("(");
        boolean distinct = !in.accept("ALL") && in.accept("DISTINCT");
        List<Expr> arguments = arguments();
        in.expect(")");
        if (name.size() > 1 && METHODS.contains(last)) {
            return new Expr.Method(new Expr.Name(name.subList(0, name.size() - 1), false), last, arguments);
        } else if (name.size() == 1 && last.equals("iif") && arguments.size() == 3) {
            return new Expr.CaseWhen(null, arguments.subList(0, 1), arguments.subList(1, 2), arguments.get(2));
        }
        List<Query.Sort> order = List.of();
        if (in.accept("WITHIN", "GROUP")) {
            in.expect("(", "ORDER", "BY");
            order = sorts();
            in.expect(")");
        }
        return new Expr.Call(
                name, distinct, arguments, order, in.accept("OVER") ? in.inParentheses(this::window) : null);
    }

    private List<Expr> arguments() {
        return in.lookingAt(")") ? List.of() : in.list(this::argument);
    }

    private Expr argument() {
        List<Expr> parts = new ArrayList<>();
        do {
            parts.add(in.lookingAtAny(ARGUMENT_WORDS) ? new Expr.Word(in.next().upper()) : condition());
        } while (!in.lookingAt(",") && !in.lookingAt(")"));
        return parts.size() == 1 ? parts.get(0) : new Expr.Phrase(List.copyOf(parts));
    }

    private Expr.Window window() {
        List<Expr> partition = in.accept("PARTITION", "BY") ? in.list(this::condition) : List.of();
        List<Query.Sort> order = in.accept("ORDER", "BY") ? sorts() : List.of();
        StringBuilder frame = new StringBuilder();
        while (in.lookingAt(Category.WORD) || in.lookingAt(Category.NUMBER)) {
            frame.append(' ').append(in.next().upper());
        }
        return new Expr.Window(partition, order, frame.toString());
    }

    private Expr caseWhen() {
        Expr subject = in.lookingAt("WHEN") ? null : value();
        List<Expr> conditions = new ArrayList<>();
        List<Expr> results = new ArrayList<>();
        do {
            in.expect("WHEN");
            conditions.add(condition());
            in.expect("THEN");
            results.add(condition());
        } while (in.lookingAt("WHEN"));
        Expr otherwise = in.accept("ELSE") ? condition() : new Expr.Null();
        in.expect("END");
        return new Expr.CaseWhen(subject, List.copyOf(conditions), List.copyOf(results), otherwise);
    }

    private Expr subquery() {
        return new Expr.Subquery(in.inParentheses(query));
    }

    /**
     * Whether the next parenthesis encloses a query. That is so for {@code ((SELECT 1) UNION (SELECT 2))}, but not for
     * {@code ((SELECT 1) + 2)}, which only begins with one.
     */
    boolean seesSubquery() {
        int opening = 0;
        while (in.peek(opening).is("(")) {
            opening++;
        }
        if (opening == 0 || !in.peek(opening).is("SELECT")) {
            return false;
        }
        for (int ahead = opening, open = opening; opening > 1 && in.peek(ahead).category() != Category.END; ahead++) {
            open += in.peek(ahead).is("(") ? 1 : in.peek(ahead).is(")") ? -1 : 0;
            if (open < opening) {
                opening = open;
                Token after = in.peek(ahead + 1);
                if (!after.is(")") && !(after.category() == Category.WORD && AFTER_QUERY.contains(after.upper()))) {
                    return false;
                }
            }
        }
        return true;
    }
}
