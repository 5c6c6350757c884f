package io.sqlxml.internal.store.xquery;

import java.io.Writer;
import java.util.Set;
import java.util.function.Supplier;
import net.sf.saxon.Configuration;
import net.sf.saxon.expr.Expression;
import net.sf.saxon.expr.StaticContext;
import net.sf.saxon.expr.parser.ExpressionVisitor;
import net.sf.saxon.expr.parser.RoleDiagnostic;
import net.sf.saxon.expr.parser.TypeChecker;
import net.sf.saxon.expr.parser.XPathParser;
import net.sf.saxon.functions.registry.BuiltInFunctionSet;
import net.sf.saxon.functions.registry.XPath31FunctionSet;
import net.sf.saxon.lib.EnvironmentVariableResolver;
import net.sf.saxon.lib.Feature;
import net.sf.saxon.lib.StandardLogger;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.value.SequenceType;
import org.jspecify.annotations.Nullable;

/**
 * A Saxon configuration in which a query cannot read files, URLs or environment variables. It also registers
 * {@code sql:column} and {@code sql:variable}, and replaces Saxon's comparisons by {@link UntypedComparison} and its
 * atomizer by {@link Atomization}.
 */
final class SandboxedConfiguration extends Configuration {
    /** These functions would start another processor or parser, to which the restrictions would not apply. */
    private static final Set<String> DISABLED_FUNCTIONS =
            Set.of("transform", "load-xquery-module", "parse-xml-fragment");

    private static final BuiltInFunctionSet FUNCTIONS = new Functions();

    SandboxedConfiguration() {
        setConfigurationProperty(Feature.ALLOWED_PROTOCOLS, "");
        setConfigurationProperty(Feature.ENVIRONMENT_VARIABLE_RESOLVER, new NoVariables());
        setResourceResolver(request -> {
            throw refusal();
        });
        setUnparsedTextURIResolver((uri, encoding, configuration) -> {
            throw refusal();
        });
        setCollectionFinder((context, uri) -> {
            throw refusal();
        });
        setModuleURIResolver((module, base, locations) -> {
            throw new XPathException("No module is ever imported", "XQST0059");
        });
        setParseOptions(
                getParseOptions().withParserFeature("http://apache.org/xml/features/disallow-doctype-decl", true));
        setErrorReporterFactory(configuration -> error -> {});
        setLogger(new StandardLogger(Writer.nullWriter()));
        registerExtensionFunction(SqlExtensionFunction.COLUMN);
        registerExtensionFunction(SqlExtensionFunction.VARIABLE);
    }

    private static XPathException refusal() {
        return new XPathException("Nothing external is read", "FODC0002");
    }

    @Override
    public BuiltInFunctionSet getXPathFunctionSet(int version) {
        return FUNCTIONS;
    }

    @Override
    public TypeChecker getTypeChecker(boolean backwardsCompatible) {
        return new TypeChecker() {
            @Override
            public Expression makeGeneralComparison(Expression left, int operator, Expression right) {
                return UntypedComparison.general(left, operator, right);
            }

            @Override
            public Expression staticTypeCheck(
                    Expression supplied,
                    SequenceType required,
                    Supplier<RoleDiagnostic> role,
                    ExpressionVisitor visitor)
                    throws XPathException {
                return super.staticTypeCheck(
                        Atomization.before(supplied, required.getPrimaryType()), required, role, visitor);
            }
        };
    }

    @Override
    public XPathParser newExpressionParser(String language, boolean updating, StaticContext context)
            throws XPathException {
        return !language.equals("XQ")
                ? super.newExpressionParser(language, updating, context)
                : new RewritingXQueryParser(context);
    }

    private static final class Functions extends BuiltInFunctionSet {
        Functions() {
            importFunctionSet(XPath31FunctionSet.getInstance());
        }

        @Override
        public BuiltInFunctionSet.@Nullable Entry getFunctionDetails(String name, int arity) {
            return DISABLED_FUNCTIONS.contains(name) ? null : super.getFunctionDetails(name, arity);
        }
    }

    private static final class NoVariables implements EnvironmentVariableResolver {
        @Override
        public Set<String> getAvailableEnvironmentVariables() {
            return Set.of();
        }

        @Override
        public @Nullable String getEnvironmentVariable(String name) {
            return null;
        }
    }
}
