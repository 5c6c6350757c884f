package io.sqlxml.internal.tsql.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An expression or condition as it was written, less its parentheses. Operators and keywords are in upper case. */
public sealed interface Expr {
    /** A column. A bare one is one word without delimiters, which may also be a keyword of the database. */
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

    /** A parameter, whose name may be a Simple expression. */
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

    /** A keyword that goes to the database as it is. */
    record Word(String sql) implements Expr {}

    /** Words and expressions side by side, such as the {@code YEAR FROM d} of a function that T-SQL lacks. */
    record Phrase(List<Expr> parts) implements Expr {}

    /** Operands with operators of one precedence between them, worked from the left. */
    record Chain(List<Expr> operands, List<String> operators) implements Expr {}

    /** {@code NOT}, {@code EXISTS}, {@code IS NULL}, {@code IS NOT NULL}, or a sign. */
    record Unary(String operator, Expr operand) implements Expr {}

    /** A comparison, with {@code ANY} or {@code ALL} too, or {@code [NOT] IN} or {@code [NOT] BETWEEN}. */
    record Comparison(Expr left, String operator, List<Expr> right) implements Expr {}

    record Like(
            Expr value,
            boolean negated,
            Expr pattern,
            @Nullable String escape) implements Expr {}

    /** A call of a function; {@code withinGroup} is the order of an ordered aggregate. */
    record Call(
            List<String> name,
            boolean distinct,
            List<Expr> arguments,
            List<Query.Sort> withinGroup,
            @Nullable Window over)
            implements Expr {
        /** In upper case; empty for a row of values, and with its dots for a user's function. */
        public String function() {
            return String.join(".", name).toUpperCase(Locale.ROOT);
        }
    }

    /** What stands in {@code OVER ( )}. */
    record Window(List<Expr> partition, List<Query.Sort> order, String frame) {}

    /** CAST, or CONVERT with its style; that is 0 if there is none. */
    record Cast(Expr value, TypeName type, int style) implements Expr {}

    record CaseWhen(@Nullable Expr subject, List<Expr> conditions, List<Expr> results, Expr otherwise)
            implements Expr {}

    record Subquery(Query query) implements Expr {}

    /** A method of the xml type; its name is in lower case. */
    record Method(Expr target, String name, List<Expr> arguments) implements Expr {}

    /** The expressions directly inside this one. Those of a subquery are not among them. */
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
        } else if (this instanceof CaseWhen choice) {
            Optional.ofNullable(choice.subject).ifPresent(children::add);
            children.addAll(choice.conditions);
            children.addAll(choice.results);
            children.add(choice.otherwise);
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

    /** Whether a subquery with FOR XML stands in it. */
    default boolean hasForXml() {
        return contains(part -> part instanceof Subquery nested && nested.query.forXml() != null);
    }
}
