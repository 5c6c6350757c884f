package io.sqlxml.internal.store.xquery;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import io.sqlxml.internal.store.tree.NodeSource;
import io.sqlxml.internal.store.xquery.SqlExtensionFunction.Invocation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.sf.saxon.om.Item;
import org.jspecify.annotations.Nullable;

/**
 * A compiled XML DML statement, the argument of {@code modify()}. Immutable.
 *
 * <p>Saxon-HE lacks XQuery Update, so a statement such as {@code insert A into B} is split into the queries A and B,
 * and a {@link TreeEditor} applies their results. The keyword may also occur inside a query, so each occurrence is
 * tried until both sides compile.
 */
public final class XmlDml {
    private static final String BEFORE_WORD = "(?<![\\p{L}_/@:$.<-])";
    private static final String AFTER_WORD = "(?![\\p{L}\\w.:-])";
    private static final Pattern VERB = Pattern.compile("(?:insert|delete|replace\\s++value\\s++of)" + AFTER_WORD);
    private static final Pattern DECLARATION =
            Pattern.compile("(?:declare|xquery)\\s(?:[^;\"']++|\"[^\"]*+\"|'[^']*+')*+;");
    private static final Pattern POSITION =
            Pattern.compile(BEFORE_WORD + "(?:(?:as\\s++(?:first|last)\\s++)?+into|before|after)" + AFTER_WORD);
    private static final Pattern EMPTY_SEQUENCE = Pattern.compile("(?:^|;)\\s*+\\(\\s*+\\)\\s*+$");
    private static final Pattern WITH = Pattern.compile(BEFORE_WORD + "with" + AFTER_WORD);
    private static final Pattern BARE_CDATA = Pattern.compile("(?s)(^|[(,]|\\bthen|\\belse)\\s*+<!\\[CDATA\\[(.*?)]]>");

    private final XQueryEngine engine;
    private final String keyword;
    private final XQuery target;
    private final @Nullable XQuery source;

    private XmlDml(XQueryEngine engine, String keyword, XQuery target, @Nullable XQuery source) {
        this.engine = engine;
        this.keyword = keyword;
        this.target = target;
        this.source = source;
    }

    /** Compiles a statement, or throws a definition failure. */
    public static XmlDml compile(String statement, XQueryEngine engine) {
        int start = afterBlanks(statement, 0);
        for (Matcher declaration = DECLARATION.matcher(statement);
                declaration.region(start, statement.length()).lookingAt(); ) {
            start = afterBlanks(statement, declaration.end());
        }
        Matcher verb = VERB.matcher(statement).region(start, statement.length());
        if (!verb.lookingAt()) {
            throw Failure.definition(
                    "modify() needs a statement of XML DML but got " + Failure.quote(statement.substring(start))
                            + ". Begin it with insert, delete or replace value of, in lower case.");
        }
        String prolog = statement.substring(0, start);
        Function<String, XQuery> compiler = text -> engine.compile(prolog + text, Map.of());
        String rest = statement.substring(verb.end());
        if (verb.group().equals("delete")) {
            return new XmlDml(engine, "delete", compiler.apply(rest), null);
        }
        boolean insert = verb.group().equals("insert");
        Failure fault = Failure.definition(
                insert
                        ? "insert lacks its into, before or after. Add it, in lower case."
                        : "replace value of lacks its with. Add it, in lower case.");
        for (Matcher split = (insert ? POSITION : WITH).matcher(rest); split.find(); ) {
            try {
                XQuery second = compiler.apply(rest.substring(split.end()));
                String first = rest.substring(0, split.start());
                return insert
                        ? new XmlDml(engine, split.group().replaceAll("\\s+", " "), second, source(first, compiler))
                        : new XmlDml(engine, "with", compiler.apply(first), second);
            } catch (Failure notHere) {
                // Keep the last error, which is that of the likeliest split, since the "into" of "as first into" is not
                // tried by itself.
                fault = notHere.withText(insert ? "insert: " : "replace value of: ", "");
            }
        }
        throw fault;
    }

    /** Skips white space and XQuery comments, which can be nested. */
    private static int afterBlanks(String text, int from) {
        int at = from;
        for (int open = 0; at < text.length(); ) {
            int change = text.startsWith("(:", at) ? 1 : open > 0 && text.startsWith(":)", at) ? -1 : 0;
            if (change == 0 && open == 0 && text.charAt(at) > ' ') {
                break;
            }
            open += change;
            at += change == 0 ? 1 : 2;
        }
        return at;
    }

    /** Compiles the source of an insert. Like SQL Server, it treats a CDATA section outside any element as text. */
    private static XQuery source(String text, Function<String, XQuery> compiler) {
        try {
            return compiler.apply(text);
        } catch (Failure asWritten) {
            if (!text.contains("<![CDATA[")) {
                throw asWritten;
            }
            return compiler.apply(BARE_CDATA
                    .matcher(text)
                    .replaceAll(section -> Matcher.quoteReplacement(section.group(1) + " text {\""
                            + section.group(2).replace("&", "&amp;").replace("\"", "&quot;") + "\"}")));
        }
    }

    /** The arguments of its calls of {@code sql:column}. */
    public List<String> columns() {
        return Stream.concat(target.columns().stream(), source == null ? Stream.empty() : source.columns().stream())
                .distinct()
                .toList();
    }

    /**
     * Returns the nodes of the modified value. They may include adjacent or blank text nodes, so the caller must
     * serialise them and parse that again.
     *
     * @param headers the names of the message's headers, including those whose value is null
     */
    public NodeSource apply(XmlValue value, SqlBindings bindings, Set<String> headers) {
        NodeEdits edits = new NodeEdits();
        edit(value, new TreeEditor(value.node(engine), value.collection(), edits), bindings, headers);
        return edits.applyTo(value.typedNodes(), value.node(engine));
    }

    private void edit(XmlValue value, TreeEditor editor, SqlBindings bindings, Set<String> headers) {
        List<Item> targets = target.run(value, bindings).orElse(List.of());
        refuseMissingHeaders(headers, !targets.isEmpty() && (source == null || keyword.equals("with")));
        if (targets.isEmpty()) {
            return;
        }
        if (source == null) {
            editor.delete(targets);
            return;
        }
        boolean replace = keyword.equals("with");
        if (targets.size() > 1) {
            throw Failure.data(
                    "The target of " + (replace ? "replace value of" : "insert") + " has to be a single node, but "
                            + Failure.quote(target.text().strip()) + " gives " + targets.size()
                            + ". Choose one, as in (path)[1].");
        }
        source.runToCopy(value, bindings).ifPresent(items -> {
            if (replace) {
                editor.replace(targets.get(0), newValue(items));
            } else {
                editor.insert(items, keyword, targets.get(0));
            }
        });
    }

    /** As in SQL Server, only a written {@code ()} may take a node's value away. */
    private List<Item> newValue(List<Item> items) {
        List<Item> values =
                items.stream().filter(item -> !TreeAnnotations.isNil(item)).toList();
        String text = requireNonNull(source).text();
        if (values.isEmpty() && !EMPTY_SEQUENCE.matcher(text).find()) {
            throw Failure.data("The new value of replace value of, " + Failure.quote(text.strip())
                    + ", is NULL or the empty sequence. Give it a value, or write () to take the old one away.");
        }
        return values;
    }

    /**
     * A missing header is the empty sequence. That is refused if the statement is about to delete or overwrite nodes, or
     * if the message has an unused header of nearly that name. A statement that tests for the header expects its absence.
     */
    private void refuseMissingHeaders(Set<String> headers, boolean destroys) {
        List<XQuery> queries =
                Stream.concat(Stream.of(target), Stream.ofNullable(source)).toList();
        List<Invocation> calls =
                queries.stream().flatMap(query -> query.variables().stream()).toList();
        for (Invocation call : calls) {
            if (headers.stream().anyMatch(call.header()::equalsIgnoreCase)
                    || queries.stream().anyMatch(query -> testsFor(query, call))) {
                continue;
            }
            String suggestion = SpellingSuggestions.didYouMean(
                    call.header(),
                    headers.stream()
                            .filter(header -> calls.stream()
                                    .noneMatch(used -> used.header().equalsIgnoreCase(header)))
                            .toList());
            if (destroys || !suggestion.isEmpty()) {
                throw Failure.data("modify() reads " + call + ", but the message has no header " + call.header() + "."
                        + suggestion + " Set the header, or test for it with empty(" + call + ").");
            }
        }
    }

    private static boolean testsFor(XQuery query, Invocation call) {
        return Pattern.compile("\\b(?:empty|exists|if)\\s*+\\(\\s*+sql:variable\\s*+\\(\\s*+[\"']"
                        + Pattern.quote(call.name()) + "[\"']\\s*+\\)\\s*+\\)")
                .matcher(query.text())
                .find();
    }
}
