package io.sqlxml.internal.store.xquery;

import java.util.LinkedHashSet;
import java.util.Set;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.StaticContext;
import net.sf.saxon.expr.StringLiteral;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.lib.ExtensionFunctionCall;
import net.sf.saxon.lib.ExtensionFunctionDefinition;
import net.sf.saxon.om.Sequence;
import net.sf.saxon.om.StructuredQName;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.SequenceType;

/**
 * Implements {@code sql:column} and {@code sql:variable} as Saxon extension functions. Their calls are recorded when a
 * query is compiled, so that {@link XQuery} can look up all their values before each run.
 */
final class SqlExtensionFunction extends ExtensionFunctionDefinition {
    static final String NAMESPACE = "urn:schemas-microsoft-com:xml-sql";
    static final SqlExtensionFunction COLUMN = new SqlExtensionFunction("column");
    static final SqlExtensionFunction VARIABLE = new SqlExtensionFunction("variable");

    /** A call, with its argument as written. */
    record Invocation(SqlExtensionFunction function, String name) {
        /** The name of the header that a call of {@code sql:variable} reads. */
        String header() {
            return name.replaceFirst("^@", "");
        }

        @Override
        public String toString() {
            return "sql:" + function.name + "(\"" + name + "\")";
        }
    }

    /** Gathers the calls of the query that this thread is compiling. */
    static final ThreadLocal<Set<Invocation>> INVOCATIONS = ThreadLocal.withInitial(LinkedHashSet::new);

    private final String name;

    private SqlExtensionFunction(String name) {
        this.name = name;
    }

    @Override
    public StructuredQName getFunctionQName() {
        return new StructuredQName("sql", NAMESPACE, name);
    }

    @Override
    public SequenceType[] getArgumentTypes() {
        return new SequenceType[] {SequenceType.SINGLE_STRING};
    }

    @Override
    public SequenceType getResultType(SequenceType[] supplied) {
        return SequenceType.OPTIONAL_ITEM;
    }

    @Override
    public ExtensionFunctionCall makeCallExpression() {
        return new ExtensionFunctionCall() {
            @Override
            public void supplyStaticContext(StaticContext context, int location, Expression[] arguments)
                    throws XPathException {
                if (!(arguments[0] instanceof StringLiteral literal)) {
                    throw new XPathException("sql:" + name + "() takes a name in quotes", "XPST0017");
                }
                INVOCATIONS.get().add(new Invocation(SqlExtensionFunction.this, literal.stringify()));
            }

            @Override
            public Sequence call(XPathContext context, Sequence[] arguments) throws XPathException {
                XQueryRun run = XQueryRun.of(context);
                Sequence value = run == null
                        ? null
                        : run.values.get(new Invocation(
                                SqlExtensionFunction.this, arguments[0].head().getStringValue()));
                if (value != null) {
                    return value;
                }
                throw new XPathException("sql:" + name + "() takes a name in quotes");
            }
        };
    }
}
