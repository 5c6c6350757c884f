package io.sqlxml.internal.view;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.view.XPathExpr.Axis;
import io.sqlxml.internal.view.XPathExpr.Step;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Parses the subset of XPath 1.0 that views support. For any other feature of XPath, the error names the feature. */
final class XPathParser {
    private static final int MAX_LENGTH = 100_000;
    private static final int MAX_DEPTH = 64;
    private static final Pattern NUMBER = Pattern.compile("[0-9]++(?:\\.[0-9]*+)?|\\.[0-9]++");
    private static final Pattern NAME = Pattern.compile(
            "[\\p{L}_][\\p{L}\\p{N}\\p{M}_.\\-\u00B7]*+(?::[\\p{L}_][\\p{L}\\p{N}\\p{M}_.\\-\u00B7]*+)?");
    /** The binary operators, from the lowest precedence to the highest. */
    private static final List<List<String>> OPERATORS =
            List.of(List.of("=", "!="), List.of("<=", "<", ">=", ">"), List.of("+", "-"), List.of("*", "div", "mod"));

    private static final Map<String, List<Integer>> ARGUMENT_COUNTS = Map.of(
            "true", List.of(0),
            "false", List.of(0),
            "not", List.of(1),
            "boolean", List.of(1),
            "number", List.of(0, 1),
            "string", List.of(0, 1),
            "contains", List.of(2),
            "starts-with", List.of(2));

    private final String text;
    private final Map<String, String> prefixes;
    private int at;
    private int depth;

    private XPathParser(String text, Map<String, String> prefixes) {
        this.text = text;
        this.prefixes = prefixes;
    }

    static List<Step> read(String text, Map<String, String> prefixes) {
        if (text.length() > MAX_LENGTH) {
            throw Failure.definition("It is longer than " + MAX_LENGTH + " characters. Shorten it.");
        }
        return new XPathParser(text, prefixes).query();
    }

    private List<Step> query() {
        boolean deep = take("//");
        if (!deep && take("/") && atEnd()) {
            throw unsupported("The path / alone", "Name a top-level element after it.");
        }
        List<Step> steps = steps(deep);
        if (!atEnd()) {
            throw expected("/, [ or the end");
        }
        return steps;
    }

    private List<Step> steps(boolean firstIsDeep) {
        List<Step> steps = new ArrayList<>(List.of(step(firstIsDeep)));
        for (boolean deep; (deep = take("//")) || take("/"); ) {
            steps.add(step(deep));
        }
        return steps;
    }

    private Step step(boolean deep) {
        skipBlanks();
        int offset = at;
        Axis axis;
        QName name = null;
        if (take("..")) {
            axis = Axis.PARENT;
        } else if (take(".")) {
            axis = Axis.SELF;
        } else {
            axis = take("@") ? Axis.ATTRIBUTE : axis();
            name = nodeName();
        }
        String written = text.substring(offset, at).strip();
        if (deep && (axis == Axis.PARENT || axis == Axis.SELF)) {
            throw unsupported("// before " + written, "Put the name of an element or attribute after //.");
        }
        List<XPathExpr> predicates = new ArrayList<>();
        while (take("[")) {
            predicates.add(expression());
            expect("]");
        }
        return new Step(offset, deep, axis, name, written, predicates);
    }

    private Axis axis() {
        int start = at;
        String word = match(NAME);
        if (word == null || !take("::")) {
            at = start;
            return Axis.CHILD;
        }
        return switch (word) {
            case "child" -> Axis.CHILD;
            case "attribute" -> Axis.ATTRIBUTE;
            case "parent" -> Axis.PARENT;
            case "self" -> Axis.SELF;
            default -> throw unsupported("The axis " + word, "Use child, attribute, parent, self or //.");
        };
    }

    private QName nodeName() {
        String name = match(NAME);
        if (name == null ? sees("*") : sees(":*")) {
            throw unsupported("The wildcard *", "Name the node.");
        } else if (name == null) {
            throw expected("a name");
        } else if (sees("(")) {
            throw unsupported(name + "() as a step", "Name an element or attribute.");
        }
        int colon = name.indexOf(':');
        if (colon < 0) {
            return new QName(name);
        }
        String prefix = name.substring(0, colon);
        String namespace = prefix.equals("xml") ? XMLConstants.XML_NS_URI : prefixes.get(prefix);
        if (namespace == null) {
            throw Failure.definition(
                    "The prefix of " + name + " is not declared. Declare it on the mapping's root element.");
        }
        return new QName(namespace, name.substring(colon + 1));
    }

    private XPathExpr expression() {
        checkDepth(++depth);
        XPathExpr expr = logic(false);
        depth--;
        return expr;
    }

    private XPathExpr logic(boolean all) {
        List<XPathExpr> operands = new ArrayList<>();
        do {
            operands.add(all ? binary(0) : logic(true));
        } while (takeOperator(all ? "and" : "or"));
        return operands.size() == 1 ? operands.get(0) : new XPathExpr.Logic(all, operands);
    }

    private XPathExpr binary(int level) {
        if (level == OPERATORS.size()) {
            return unary();
        }
        XPathExpr expr = binary(level + 1);
        for (String operator; (operator = operator(level)) != null; ) {
            expr = new XPathExpr.Binary(operator, expr, binary(level + 1));
            checkDepth(height(expr));
        }
        return expr;
    }

    private @Nullable String operator(int level) {
        for (String operator : OPERATORS.get(level)) {
            if (takeOperator(operator)) {
                return operator;
            }
        }
        return null;
    }

    private XPathExpr unary() {
        int signs = 0;
        while (take("-")) {
            signs++;
        }
        XPathExpr expr = primary();
        if (sees("[") || sees("/")) {
            throw unsupported("A predicate or step after an expression", "Put it on a step of a path.");
        }
        return signs == 0
                ? expr
                : new XPathExpr.Binary(signs % 2 == 0 ? "+" : "-", new XPathExpr.Literal(BigDecimal.ZERO), expr);
    }

    private XPathExpr primary() {
        String number = match(NUMBER);
        if (number != null) {
            return new XPathExpr.Literal(XPathNumbers.parse(number));
        } else if (take("(")) {
            XPathExpr inner = expression();
            expect(")");
            return inner;
        } else if (take("'") || take("\"")) {
            int start = at;
            int end = text.indexOf(text.charAt(start - 1), start);
            if (end < 0) {
                throw Failure.definition("The string at character " + start + " has no end. Close its quotes.");
            }
            at = end + 1;
            return new XPathExpr.Literal(text.substring(start, end));
        } else if (take("$")) {
            String name = match(NAME);
            if (name == null) {
                throw expected("the name of a variable");
            }
            return new XPathExpr.Variable(name);
        } else if (sees("/")) {
            throw unsupported(
                    "A path that starts with / inside a predicate", "Start it at the step, or with .. or .//");
        }
        int start = at;
        String name = match(NAME);
        if (name != null && take("(")) {
            return call(name);
        }
        at = start;
        return new XPathExpr.Location(steps(false));
    }

    private XPathExpr call(String name) {
        List<Integer> counts = ARGUMENT_COUNTS.get(name);
        if (name.equals("position") || name.equals("last")) {
            throw unsupported("A position such as " + name + "()", "Test a key instead.");
        } else if (counts == null) {
            throw unsupported(name + "()", "The functions are " + new TreeSet<>(ARGUMENT_COUNTS.keySet()) + ".");
        }
        List<XPathExpr> arguments = new ArrayList<>();
        if (!take(")")) {
            do {
                arguments.add(expression());
            } while (take(","));
            expect(")");
        }
        if (!counts.contains(arguments.size())) {
            throw Failure.definition(name + "() cannot take " + arguments.size() + " arguments. Give it "
                    + counts.get(counts.size() - 1) + ".");
        }
        return new XPathExpr.XPathCall(name, arguments);
    }

    /**
     * Returns the height of an expression's tree. A long run such as {@code 1 + 1 + 1} makes it deep without any
     * parentheses.
     */
    private static int height(XPathExpr expr) {
        List<XPathExpr> inner = List.of();
        if (expr instanceof XPathExpr.Binary binary) {
            inner = List.of(binary.left(), binary.right());
        } else if (expr instanceof XPathExpr.XPathCall call) {
            inner = call.arguments();
        } else if (expr instanceof XPathExpr.Logic logic) {
            inner = logic.operands();
        } else if (expr instanceof XPathExpr.Location path) {
            inner = path.steps().stream()
                    .flatMap(step -> step.predicates().stream())
                    .toList();
        }
        int highest = 0;
        for (XPathExpr part : inner) {
            highest = Math.max(highest, height(part));
        }
        return highest + 1;
    }

    private static void checkDepth(int levels) {
        if (levels > MAX_DEPTH) {
            throw Failure.definition("It nests more than " + MAX_DEPTH + " levels deep. Simplify it.");
        }
    }

    private void skipBlanks() {
        while (at < text.length() && " \t\r\n".indexOf(text.charAt(at)) >= 0) {
            at++;
        }
    }

    private boolean atEnd() {
        skipBlanks();
        return at == text.length();
    }

    private boolean sees(String token) {
        skipBlanks();
        return text.startsWith(token, at);
    }

    private boolean take(String token) {
        boolean seen = sees(token);
        at += seen ? token.length() : 0;
        return seen;
    }

    private boolean takeOperator(String operator) {
        if (!sees(operator)) {
            return false;
        }
        int start = at;
        String word = match(NAME);
        at = start;
        return (word == null || word.equals(operator)) && take(operator);
    }

    private @Nullable String match(Pattern pattern) {
        skipBlanks();
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        at = matcher.end();
        return matcher.group();
    }

    private void expect(String token) {
        if (!take(token)) {
            throw expected(token);
        }
    }

    private Failure expected(String what) {
        return sees("|")
                ? unsupported("The union operator |", "Use or in a predicate, or send two queries.")
                : Failure.definition("At character " + (at + 1) + " it needs " + what + ", but "
                        + (atEnd() ? "it ends" : "has " + Failure.quote(text.substring(at))) + ". Correct it.");
    }

    private static Failure unsupported(String what, String remedy) {
        return Failure.definition(what + " is not supported in a view. " + remedy);
    }
}
