package io.sqlxml.internal.camel.message;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Expr.Parameter;
import io.sqlxml.internal.tsql.translate.Arguments;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.StreamCache;
import org.apache.camel.WrappedFile;
import org.apache.camel.support.ObjectHelper;
import org.jspecify.annotations.Nullable;

/** Fills parameters as camel-sql does: from a Map body, then headers, then variables, or from a Simple expression. */
public final class ParameterResolver {
    private final List<Parameter> parameters;
    private final Map<String, SimpleExpression> expressions = new HashMap<>();

    public ParameterResolver(List<Parameter> parameters, CamelContext context) {
        this.parameters = parameters;
        for (Parameter parameter : parameters) {
            if (parameter.isExpression()) {
                expressions.put(
                        parameter.name(),
                        new SimpleExpression("The parameter " + parameter, parameter.name(), context));
            }
        }
    }

    /** The names of the parameters that are not Simple expressions. */
    public Set<String> names() {
        return parameters.stream()
                .filter(parameter -> !parameter.isExpression())
                .map(Parameter::name)
                .collect(Collectors.toSet());
    }

    public Arguments of(Exchange exchange) {
        return of(bodyOf(exchange), exchange);
    }

    public static Map<?, ?> bodyOf(Exchange exchange) {
        return exchange.getMessage().getBody() instanceof Map<?, ?> body ? body : Map.of();
    }

    /** Looks in {@code first}, then the headers, then the variables. If none has the name, the result lacks it too. */
    public static Map<?, ?> holderOf(String name, Map<?, ?> first, Exchange exchange) {
        if (first.containsKey(name)) {
            return first;
        }
        Map<String, Object> headers = exchange.getMessage().getHeaders();
        return headers.containsKey(name) || !exchange.hasVariables() ? headers : exchange.getVariables();
    }

    /** Resolves the parameters with {@code first} in place of the message body. */
    public Arguments of(Map<?, ?> first, Exchange exchange) {
        return Arguments.of(parameters, parameter -> {
            Object value = lookUp(parameter, first, exchange);
            if (parameter.list()) {
                return ObjectHelper.createIterable(value);
            }
            return value instanceof StreamCache || value instanceof InputStream || value instanceof WrappedFile
                    ? text(value, exchange)
                    : value;
        });
    }

    private static @Nullable String text(Object stream, Exchange exchange) {
        if (stream instanceof StreamCache cache) {
            cache.reset();
        } else if (stream instanceof InputStream once) {
            return StreamUse.text(exchange, once);
        }
        return exchange.getContext().getTypeConverter().convertTo(String.class, exchange, stream);
    }

    private @Nullable Object lookUp(Parameter parameter, Map<?, ?> first, Exchange exchange) {
        String name = parameter.name();
        SimpleExpression expression = expressions.get(name);
        if (expression != null) {
            return expression.evaluate(exchange);
        }
        Map<?, ?> holder = holderOf(name, first, exchange);
        if (holder.containsKey(name)) {
            return holder.get(name);
        }
        throw Failure.data(
                "The parameter " + parameter + " has no value. Set a header or variable named " + name + ".");
    }
}
