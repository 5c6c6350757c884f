package io.sqlxml.internal.store.xquery;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.store.tree.NodeSource;
import io.sqlxml.internal.store.tree.SaxWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.XMLConstants;
import net.sf.saxon.om.NamespaceUri;
import net.sf.saxon.om.NodeInfo;
import net.sf.saxon.query.StaticQueryContext;
import net.sf.saxon.query.XQueryExpression;
import net.sf.saxon.s9api.BuildingContentHandler;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.SaxonApiException;
import net.sf.saxon.s9api.XmlProcessingError;
import net.sf.saxon.trans.UncheckedXPathException;
import net.sf.saxon.trans.XPathException;
import org.xml.sax.SAXException;

/**
 * Compiles XQueries with Saxon, and builds the Saxon trees that they run on. An {@link XmlValue} caches its Saxon tree,
 * so it can be shared only by queries of the same engine. Thread-safe.
 */
public final class XQueryEngine {
    /**
     * The predeclared prefixes. SQL Server's xdt types come from a draft of XQuery, and are now in the xs namespace.
     */
    private static final Map<String, String> KNOWN =
            Map.of("sql", SqlExtensionFunction.NAMESPACE, "xdt", XMLConstants.W3C_XML_SCHEMA_NS_URI);

    private final SandboxedConfiguration configuration = new SandboxedConfiguration();
    private final Processor processor = new Processor(configuration);
    private final Limits limits;

    public XQueryEngine(Limits limits) {
        this.limits = limits;
    }

    XQueryBudget newBudget(String query) {
        return new XQueryBudget(query, limits);
    }

    /**
     * Compiles a query, or throws a definition failure.
     *
     * @param namespaces URIs by prefix; the empty prefix sets the default element namespace
     */
    public XQuery compile(String text, Map<String, String> namespaces) {
        return newBudget(text).spendOn(() -> compileWithinBudget(text, namespaces));
    }

    private XQuery compileWithinBudget(String text, Map<String, String> namespaces) {
        StaticQueryContext context = configuration.newStaticQueryContext();
        List<XmlProcessingError> errors = new ArrayList<>();
        context.setErrorReporter(error -> {
            if (!error.isWarning()) {
                errors.add(error);
            }
        });
        context.setBaseURI("urn:sqlxml:query");
        KNOWN.forEach((prefix, uri) -> context.declareNamespace(prefix, NamespaceUri.of(uri)));
        namespaces.forEach((prefix, uri) -> {
            if (prefix.isEmpty()) {
                context.setDefaultElementNamespace(NamespaceUri.of(uri));
            } else if (!prefix.equals("xml")) {
                context.declareNamespace(prefix, NamespaceUri.of(uri));
            }
        });
        try {
            XQueryExpression compiled = context.compileQuery(text);
            CheckpointInjector.inject(compiled);
            return new XQuery(this, text, namespaces, compiled, SqlExtensionFunction.INVOCATIONS.get());
        } catch (XPathException | UncheckedXPathException e) {
            XPathException fault =
                    errors.isEmpty() ? XQuery.unwrap(e) : XPathException.fromXmlProcessingError(errors.get(0));
            if (XQuery.isDynamic(fault) && !XQuery.code(fault).startsWith("XPTY")) {
                // Saxon hit a dynamic error while folding constants, so the query always has an empty result.
                return new XQuery(this, text, namespaces, null, Set.of());
            }
            throw XQuery.toFailure(text, fault);
        } catch (StackOverflowError e) {
            throw Failure.definition("The XQuery is nested too deeply. Simplify it.");
        } finally {
            SqlExtensionFunction.INVOCATIONS.remove();
        }
    }

    NodeInfo build(NodeSource document, boolean typed) {
        try {
            BuildingContentHandler builder = processor.newDocumentBuilder().newBuildingContentHandler();
            SaxWriter writer = new SaxWriter(builder);
            TreeAnnotations annotations = typed ? new TreeAnnotations(writer) : null;
            document.send(annotations != null ? annotations : writer);
            writer.finish();
            NodeInfo root = builder.getDocumentNode().getUnderlyingNode();
            if (annotations != null) {
                annotations.attachTo(root);
            }
            return root;
        } catch (SAXException | SaxonApiException e) {
            throw Failure.data("The XML cannot be queried: " + Failure.sensitive(e.getMessage()))
                    .causedBy(e);
        }
    }
}
