package io.sqlxml.internal.tsql.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A node of the syntax tree for a T-SQL expression or condition. The tree follows the source text, except that
 * parentheses are dropped and operators and keywords are held in upper case.
 */
public sealed interface Expr {
    /**
     * A column reference. It is {@code bare} if it is a single unquoted word, in which case it may instead be a keyword
     * of the database, such as {@code CURRENT_DATE}.
     */
    record Name(List<String> parts, boolean bare) implements Expr {
        public String last() {
            return parts.get(parts.size() - 1);
        }

        public List<String> qualifier() {
            return parts.subList(0, parts.size() - 1);
        }
    }

    record Star(List<String> qualifier) implements Expr {}

    record Text(String value) implements Expr {}

    record Numeral(String digits) implements Expr {}

    record Bytes(String hex) implements Expr {}

    record Null() implements Expr {}

    /**
     * A named parameter: {@code :#name}, or {@code :#in:name} for a list. The name may be a Camel Simple expression.
     */
    record Parameter(String name, boolean list) implements Expr {
        static Parameter of(String written) {
            boolean list = written.startsWith("in:");
            return new Parameter(list ? written.substring(3) : written, list);
        }

        public boolean isExpression() {
            return name.startsWith("$");
        }

        @Override
        public String toString() {
            return (list ? ":#in:" : ":#") + name;
        }
    }

    /** A keyword that is sent to the database unchanged. */
    record Word(String sql) implements Expr {}

    /** Keywords and expressions without operators between them, as in the argument of {@code EXTRACT(YEAR FROM d)}. */
    record Phrase(List<Expr> parts) implements Expr {}

    /** Operands joined by left-associative operators of the same precedence, such as {@code a + b - c}. */
    record Chain(List<Expr> operands, List<String> operators) implements Expr {}

    /** {@code NOT}, {@code EXISTS}, {@code IS NULL}, {@code IS NOT NULL}, or a sign. */
    record Unary(String operator, Expr operand) implements Expr {}

    /** A comparison, optionally with {@code ANY} or {@code ALL}, or else {@code [NOT] IN} or {@code [NOT] BETWEEN}. */
    record Comparison(Expr left, String operator, List<Expr> right) implements Expr {}

    record Like(
            Expr value,
            boolean negated,
            Expr pattern,
            @Nullable String escape) implements Expr {}

    /** A function call. {@code withinGroup} is the sort order of an ordered aggregate such as {@code STRING_AGG}. */
    record Call(
            List<String> name,
            boolean distinct,
            List<Expr> arguments,
            List<Query.Sort> withinGroup,
            @Nullable Window over)
            implements Expr {
        /**
         * Returns the function's name in upper case, with any qualifiers. It is empty for a row value such as
         * {@code (a, b)}.
         */
        public String function() {
            return String.join(".", name).toUpperCase(Locale.ROOT);
        }
    }

    /** The contents of an {@code OVER (...)} clause. */
    record Window(List<Expr> partition, List<Query.Sort> order, String frame) {}

    /** A CAST or CONVERT. {@code style} is the third argument of CONVERT, or 0 if there is none. */
    record Cast(Expr value, TypeName type, int style) implements Expr {}

    record CaseWhen(@Nullable Expr subject, List<Expr> conditions, List<Expr> results, Expr otherwise) implements Expr {
        /** Returns the results of the WHEN clauses, followed by that of ELSE. */
        public List<Expr> outcomes() {
            List<Expr> outcomes = new ArrayList<>(results);
            outcomes.add(otherwise);
            return outcomes;
        }
    }

    record Subquery(Query query) implements Expr {}

    /** A call of a method of the xml type, such as {@code value()}. The name is in lower case. */
    record Method(Expr target, String name, List<Expr> arguments) implements Expr {}

    /** Returns the expressions directly inside this one. It does not look into subqueries. */
    default List<Expr> children() {
        List<Expr> children = new ArrayList<>();
        if (this instanceof Phrase phrase) {
            children.addAll(phrase.parts);
        } else if (this instanceof Chain chain) {
            children.addAll(chain.operands);
        } else if (this instanceof Unary unary) {
            children.add(unary.operand);
        } else if (this instanceof Comparison comparison) {
            children.add(comparison.left);
            children.addAll(comparison.right);
        } else if (this instanceof Like like) {
            children.addAll(List.of(like.value, like.pattern));
        } else if (this instanceof Call call) {
            children.addAll(call.arguments);
        } else if (this instanceof Cast cast) {
            children.add(cast.value);
        } else if (this instanceof CaseWhen caseWhen) {
            Optional.ofNullable(caseWhen.subject).ifPresent(children::add);
            children.addAll(caseWhen.conditions);
            children.addAll(caseWhen.outcomes());
        } else if (this instanceof Method method) {
            children.add(method.target);
            children.addAll(method.arguments);
        }
        return children;
    }

    /** Whether this expression, or one inside it but outside any subquery, passes the test. */
    default boolean contains(Predicate<Expr> test) {
        if (test.test(this)) {
            return true;
        }
        for (Expr child : children()) {
            if (child.contains(test)) {
                return true;
            }
        }
        return false;
    }

    /** Whether this expression is, or contains, a subquery with FOR XML. */
    default boolean hasForXml() {
        return contains(part -> part instanceof Subquery nested && nested.query.forXml() != null);
    }
}
