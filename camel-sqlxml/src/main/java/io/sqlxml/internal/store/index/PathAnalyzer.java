package io.sqlxml.internal.store.index;

import io.sqlxml.internal.store.index.XQueryTokenStream.UnsupportedSyntaxException;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.store.xquery.XQuery;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * Parses an XQuery that is a path expression, to find the index conditions that a document must meet for the query to
 * return anything.
 *
 * <p>It understands only a subset of XQuery, and errs towards more candidates: a predicate that it does not understand
 * adds no condition, and any other query is not treated as a path. It does not check syntax, since Saxon has already
 * compiled the query.
 */
final class PathAnalyzer {
    private static final int MAX_QUERY_LENGTH = 20_000;
    private static final int MAX_DEPTH = 12;
    private static final Map<String, String> OPERATORS = Map.ofEntries(
            Map.entry("=", "="),
            Map.entry("!=", "!="),
            Map.entry("<", "<"),
            Map.entry("<=", "<="),
            Map.entry(">", ">"),
            Map.entry(">=", ">="),
            Map.entry("eq", "="),
            Map.entry("ne", "!="),
            Map.entry("lt", "<"),
            Map.entry("le", "<="),
            Map.entry("gt", ">"),
            Map.entry("ge", ">="));
    private static final Map<String, String> MIRRORED = Map.of("<", ">", "<=", ">=", ">", "<", ">=", "<=");
    private static final Set<String> KINDS = Set.of("text", "node", "comment", "processing-instruction");

    /**
     * A parsed path expression.
     *
     * @param end the path of the nodes that it returns
     * @param tests the index conditions from its predicates
     * @param first whether it has the form {@code (path)[1]}
     * @param plain whether it has no other predicate, and names every step down from the root
     */
    record ParsedPath(NodePath end, List<IndexCondition> tests, boolean first, boolean plain) {}

    /** One side of a comparison: a path, a constant, or neither. */
    private record Side(
            @Nullable ParsedPath parsed, @Nullable Object constant) {}

    private final XQueryTokenStream in;
    private final NodeConditions conditions;
    private final Function<String, @Nullable Object> variables;
    private final Map<String, String> namespaces = new HashMap<>(
            Map.of("", "", "xml", XMLConstants.XML_NS_URI, "xsi", XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI));
    private int depth;

    private PathAnalyzer(XQuery query, NodeConditions conditions, Function<String, @Nullable Object> variables) {
        this.in = new XQueryTokenStream(query.text());
        this.conditions = conditions;
        this.variables = variables;
        namespaces.putAll(query.namespaces());
    }

    static Optional<ParsedPath> read(
            XQuery query, NodeConditions conditions, Function<String, @Nullable Object> variables) {
        try {
            return query.text().length() > MAX_QUERY_LENGTH
                    ? Optional.empty()
                    : Optional.of(new PathAnalyzer(query, conditions, variables).query());
        } catch (UnsupportedSyntaxException e) {
            return Optional.empty();
        }
    }

    private ParsedPath query() {
        while (in.take("declare")) {
            String prefix = "";
            if (!in.take("default", "element", "namespace")) {
                in.expect("namespace");
                prefix = in.next();
                in.expect("=");
            }
            namespaces.put(prefix, in.string());
            in.expect(";");
        }
        ParsedPath parsed = path(NodePath.ROOT);
        // Give up on trailing tokens, and on white space in a namespace URI, which XQuery would normalise.
        if (!in.peek(0).isEmpty() || namespaces.values().stream().anyMatch(uri -> !uri.matches("\\S*"))) {
            throw new UnsupportedSyntaxException();
        }
        return parsed;
    }

    private ParsedPath path(NodePath context) {
        List<IndexCondition> tests = new ArrayList<>();
        NodePath nodePath;
        boolean first = false;
        boolean plain = true;
        if (in.take("(")) {
            ParsedPath inner = nested(() -> path(context));
            in.expect(")");
            tests.addAll(inner.tests);
            nodePath = inner.end;
            plain = inner.plain && !inner.first;
            first = in.take("[", "1", "]");
        } else {
            nodePath = step(in.take("/") ? NodePath.ROOT : in.take("//") ? NodePath.UNKNOWN : context);
        }
        while (true) {
            if (in.take("[")) {
                tests.add(predicate(nodePath));
                plain = false;
            } else if (in.peek(0).equals("/") || in.peek(0).equals("//")) {
                nodePath = step(in.next().equals("/") ? nodePath : NodePath.UNKNOWN);
                plain &= !first;
                first = false;
            } else {
                return new ParsedPath(nodePath, tests, first, plain && nodePath.id() != null);
            }
        }
    }

    private NodePath step(NodePath from) {
        if (in.take(".")) {
            return from;
        } else if (in.take("..")) {
            return NodePath.UNKNOWN;
        } else if (in.take("@") || in.take("attribute", "::")) {
            return named(from, NodeType.ATTRIBUTE);
        }
        NodePath parent = from;
        if (in.peek(1).equals("::")) {
            String axis = in.next();
            in.next();
            parent = axis.equals("child") ? from : NodePath.UNKNOWN;
        }
        if (in.take("text", "(", ")")) {
            return parent.text();
        } else if (KINDS.contains(in.peek(0)) && in.take(in.peek(0), "(", ")")) {
            return NodePath.UNKNOWN;
        }
        return named(parent, NodeType.ELEMENT);
    }

    private NodePath named(NodePath parent, NodeType type) {
        if (!in.seesName() || in.peek(1).equals("(")) {
            throw new UnsupportedSyntaxException();
        }
        String name = in.next();
        String prefix = name.substring(0, Math.max(0, name.indexOf(':')));
        String local = name.substring(name.indexOf(':') + 1);
        String namespace = prefix.isEmpty() && type == NodeType.ATTRIBUTE ? "" : namespaces.get(prefix);
        return parent.child(type, namespace, local.equals("*") ? null : local);
    }

    private <T> T nested(Supplier<T> rule) {
        try {
            if (++depth > MAX_DEPTH) {
                throw new UnsupportedSyntaxException();
            }
            return rule.get();
        } finally {
            depth--;
        }
    }

    private IndexCondition predicate(NodePath context) {
        int start = in.position();
        try {
            IndexCondition indexCondition = nested(() -> disjunction(context));
            in.expect("]");
            return indexCondition;
        } catch (UnsupportedSyntaxException e) {
            in.moveTo(start);
            in.skipRest();
            return IndexCondition.ALL_ROWS;
        }
    }

    private IndexCondition disjunction(NodePath context) {
        List<IndexCondition> alternatives = new ArrayList<>();
        do {
            List<IndexCondition> terms = new ArrayList<>();
            do {
                terms.add(term(context));
            } while (in.take("and"));
            alternatives.add(IndexCondition.allOf(terms));
        } while (in.take("or"));
        return IndexCondition.anyOf(alternatives);
    }

    private IndexCondition term(NodePath context) {
        int start = in.position();
        Side left;
        try {
            left = side(context);
        } catch (UnsupportedSyntaxException e) {
            in.moveTo(start);
            in.expect("(");
            IndexCondition inner = nested(() -> disjunction(context));
            in.expect(")");
            return inner;
        }
        String operator = OPERATORS.get(in.peek(0));
        if (operator == null) {
            return indexCondition(left, "!=", null);
        }
        in.next();
        Side right = side(context);
        return IndexCondition.allOf(List.of(
                indexCondition(left, operator, right.constant),
                indexCondition(right, MIRRORED.getOrDefault(operator, operator), left.constant)));
    }

    private IndexCondition indexCondition(Side side, String operator, @Nullable Object other) {
        return side.parsed == null
                ? IndexCondition.ALL_ROWS
                : with(side.parsed, conditions.compares(side.parsed.end, operator, other));
    }

    static IndexCondition with(ParsedPath parsed, IndexCondition atEnd) {
        return IndexCondition.allOf(
                Stream.concat(parsed.tests.stream(), Stream.of(atEnd)).toList());
    }

    private Side side(NodePath context) {
        if (in.seesString()) {
            return new Side(null, in.string());
        } else if (in.seesNumber(in.peek(0).equals("-") ? 1 : 0)) {
            return new Side(null, Double.valueOf((in.take("-") ? "-" : "") + in.next()));
        } else if (!namespaces.containsKey("sql") && in.take("sql:variable", "(")) {
            Object value = variables.apply(in.string().replaceFirst("^@", ""));
            in.expect(")");
            return new Side(null, value);
        } else if (in.seesName() && in.peek(1).equals("(") && !KINDS.contains(in.peek(0))) {
            // Skip a function call. An "if (...)" looks like one, but no rule accepts the "then" that follows it.
            in.next();
            in.next();
            in.skipRest();
            return new Side(null, null);
        }
        return new Side(path(context), null);
    }
}
