package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.tree.TreeWriter;
import io.sqlxml.internal.store.tree.XmlNode;
import io.sqlxml.internal.store.xquery.SqlExtensionFunction.Invocation;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import net.sf.saxon.Controller;
import net.sf.saxon.om.FunctionItem;
import net.sf.saxon.om.Item;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.SequenceIterator;
import net.sf.saxon.query.DynamicQueryContext;
import net.sf.saxon.query.XQueryExpression;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.type.BuiltInAtomicType;
import net.sf.saxon.value.DateTimeValue;
import net.sf.saxon.value.EmptySequence;
import org.jspecify.annotations.Nullable;

/**
 * A compiled XQuery, which can be run as any of the methods {@code exist()}, {@code value()}, {@code query()} and
 * {@code nodes()}. As in SQL Server, a dynamic error empties the expression that raised it. Thread-safe.
 */
public final class XQuery {
    /** The error code for constructing an attribute named xmlns. Unlike other dynamic errors, it is reported. */
    private static final String NAMED_XMLNS = "XQDY0044";

    private final XQueryEngine engine;
    private final String text;
    private final Map<String, String> namespaces;
    private final @Nullable XQueryExpression compiled;
    private final List<Invocation> invocations;

    /** {@code compiled} is null if every run would end in a dynamic error. */
    XQuery(
            XQueryEngine engine,
            String text,
            Map<String, String> namespaces,
            @Nullable XQueryExpression compiled,
            Set<Invocation> invocations) {
        this.engine = engine;
        this.text = text;
        this.namespaces = namespaces;
        this.compiled = compiled;
        this.invocations = List.copyOf(invocations);
    }

    public String text() {
        return text;
    }

    /** The namespaces that were declared outside the query's text, as by WITH XMLNAMESPACES. */
    public Map<String, String> namespaces() {
        return namespaces;
    }

    /** The arguments of its calls of {@code sql:column}. */
    public List<String> columns() {
        return invocations.stream()
                .filter(invocation -> invocation.function().equals(SqlExtensionFunction.COLUMN))
                .map(Invocation::name)
                .toList();
    }

    /** Its calls of {@code sql:variable}. */
    List<Invocation> variables() {
        return invocations.stream()
                .filter(invocation -> invocation.function().equals(SqlExtensionFunction.VARIABLE))
                .toList();
    }

    public boolean hasVariables() {
        return !variables().isEmpty();
    }

    public boolean exist(XmlValue subject, SqlBindings bindings) {
        return !items(subject, bindings).isEmpty();
    }

    public @Nullable Object value(XmlValue subject, SqlBindings bindings, ValueMethodType type) {
        List<Item> items = items(subject, bindings);
        if (items.size() > 1) {
            throw Failure.data("value() needs a singleton, one item at most, but " + quotedText() + " gives "
                    + items.size() + ". Choose one, as in (path)[1].");
        }
        return items.isEmpty() || TreeAnnotations.isNil(items.get(0)) ? null : type.convert(items.get(0));
    }

    public String query(XmlValue subject, SqlBindings bindings) {
        List<Item> items = runToCopy(subject, bindings).orElse(List.of());
        for (Item item : items) {
            if (ItemConverter.is(item, XmlNode.NodeType.ATTRIBUTE)) {
                throw Failure.data("query() cannot give the attribute " + ((NodeInfo) item).getDisplayName()
                        + " outside an element, as " + quotedText()
                        + " does. Use data() or value(), or put an element around it.");
            }
        }
        return TreeWriter.write(ItemConverter.nodes(items));
    }

    public List<XmlValue> nodes(XmlValue subject, SqlBindings bindings) {
        List<XmlValue> nodes = new ArrayList<>();
        for (Item item : items(subject, bindings)) {
            if (!(item instanceof NodeInfo node)) {
                throw Failure.data("nodes() needs nodes, but " + quotedText() + " gives the atomic value "
                        + Failure.quote(item.getStringValue()) + ". Give a path to nodes.");
            }
            nodes.add(subject.at(node));
        }
        return nodes;
    }

    private List<Item> items(XmlValue subject, SqlBindings bindings) {
        return run(subject, bindings).orElse(List.of());
    }

    /** Runs the query. Returns an empty Optional if a dynamic error has left no result. */
    Optional<List<Item>> run(XmlValue subject, SqlBindings bindings) {
        if (compiled == null) {
            return Optional.empty();
        }
        XQueryRun run = new XQueryRun(subject.collection() != null);
        invocations.forEach(invocation -> run.values.put(invocation, supply(invocation, bindings)));
        DynamicQueryContext context = new DynamicQueryContext(compiled.getConfiguration()) {
            @Override
            public void initializeController(Controller controller) throws XPathException {
                super.initializeController(controller);
                run.attachTo(controller);
                // As in SQL Server, a date or time without an offset compares as UTC, whatever the JVM's zone.
                controller.setCurrentDateTime(DateTimeValue.fromOffsetDateTime(OffsetDateTime.now(ZoneOffset.UTC)));
            }
        };
        context.setContextItem(subject.node(engine));
        return engine.newBudget(text)
                .spendOn(() -> evaluate(compiled, context))
                .filter(items -> !items.isEmpty() || !run.hasFailed());
    }

    /** Runs a query whose nodes will be copied with their descendants, which must fit the budget too. */
    Optional<List<Item>> runToCopy(XmlValue subject, SqlBindings bindings) {
        Optional<List<Item>> result = run(subject, bindings);
        XQueryBudget budget = engine.newBudget(text);
        long size = 0;
        for (Item item : result.orElse(List.of())) {
            size += ItemSize.of(item, true);
            budget.checkSize(size);
        }
        return result;
    }

    private Optional<List<Item>> evaluate(XQueryExpression compiled, DynamicQueryContext context) {
        List<Item> items = new ArrayList<>();
        try {
            SequenceIterator result = compiled.iterator(context);
            for (Item item; (item = result.next()) != null; ) {
                if (item instanceof FunctionItem) {
                    throw Failure.definition(
                            "The XQuery " + quotedText() + " gives a map, array or function. Give nodes or values.");
                }
                items.add(item);
            }
            return Optional.of(items);
        } catch (XPathException | UncheckedXPathException e) {
            XPathException fault = unwrap(e);
            if (isReported(fault)) {
                throw toFailure(text, fault);
            }
            return Optional.empty();
        } catch (StackOverflowError e) {
            throw Failure.definition("The XQuery " + quotedText() + " calls itself too deeply. Simplify it.");
        }
    }

    /**
     * Returns the value of an {@code sql:column} or {@code sql:variable} call. A header has no declared type, so its
     * text is passed as xs:untypedAtomic, which also works in arithmetic.
     */
    private Sequence supply(Invocation invocation, SqlBindings bindings) {
        boolean column = invocation.function().equals(SqlExtensionFunction.COLUMN);
        Object value = column ? bindings.column(invocation.name()) : bindings.variable(invocation.header());
        if (value == null) {
            return EmptySequence.getInstance();
        } else if (value instanceof XmlValue xml) {
            return xml.node(engine);
        }
        return value instanceof String given
                ? new TextAsCondition.SqlText(
                        given, column ? BuiltInAtomicType.STRING : BuiltInAtomicType.UNTYPED_ATOMIC, invocation)
                : ItemConverter.atomic(value);
    }

    private String quotedText() {
        return Failure.quote(text.strip());
    }

    static XPathException unwrap(Exception thrown) {
        return thrown instanceof UncheckedXPathException unchecked
                ? unchecked.getXPathException()
                : (XPathException) thrown;
    }

    static String code(XPathException fault) {
        return fault.getErrorCodeQName() == null
                ? ""
                : fault.getErrorCodeQName().getLocalPart();
    }

    /** Whether an error at run time fails the call, instead of giving the empty sequence. */
    static boolean isReported(XPathException fault) {
        return code(fault).equals(NAMED_XMLNS) || fault instanceof XPathException.StackOverflow;
    }

    static boolean isDynamic(XPathException fault) {
        return code(fault).matches("FO.*|X[PQ](DY|TY).*") && !code(fault).equals(NAMED_XMLNS);
    }

    static Failure toFailure(String text, XPathException fault) {
        return Failure.definition("The XQuery " + Failure.quote(text.strip()) + " has "
                + (code(fault).equals("XPST0003") ? "a syntax error" : "an error") + " (" + code(fault) + "): "
                + Failure.sensitive(fault.getMessage()) + ". Correct it.");
    }
}
