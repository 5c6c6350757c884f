package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.Arguments;
import io.sqlxml.internal.tsql.Expr.Parameter;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.apache.camel.StreamCache;
import org.apache.camel.WrappedFile;
import org.apache.camel.support.ObjectHelper;
import org.jspecify.annotations.Nullable;

/** Fills parameters as camel-sql does: from a Map body, then headers, then variables, or from a Simple expression. */
final class ParameterResolver {
    private final List<Parameter> parameters;
    private final Map<String, Expression> expressions = new HashMap<>();

    ParameterResolver(List<Parameter> parameters, CamelContext context) {
        this.parameters = parameters;
        parameters.stream().filter(Parameter::isExpression).forEach(parameter -> {
            try {
                Expression expression = context.resolveLanguage("simple").createExpression(parameter.name());
                expression.init(context);
                expressions.put(parameter.name(), expression);
            } catch (RuntimeException e) {
                throw Failure.definition(
                                "The parameter " + parameter + " is not a Simple expression: " + e.getMessage())
                        .causedBy(e);
            }
        });
    }

    /** Those that are not expressions. */
    Set<String> names() {
        return parameters.stream()
                .filter(parameter -> !parameter.isExpression())
                .map(Parameter::name)
                .collect(Collectors.toSet());
    }

    Arguments of(Exchange exchange) {
        return of(bodyOf(exchange), exchange);
    }

    static Map<?, ?> bodyOf(Exchange exchange) {
        return exchange.getMessage().getBody() instanceof Map<?, ?> body ? body : Map.of();
    }

    /** The first of that map, the headers and the variables that has the name; if none has, one that lacks it. */
    static Map<?, ?> holderOf(String name, Map<?, ?> first, Exchange exchange) {
        if (first.containsKey(name)) {
            return first;
        }
        Map<String, Object> headers = exchange.getMessage().getHeaders();
        return headers.containsKey(name) || !exchange.hasVariables() ? headers : exchange.getVariables();
    }

    /** With this map in the place of the body. */
    Arguments of(Map<?, ?> first, Exchange exchange) {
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
        }
        return exchange.getContext().getTypeConverter().convertTo(String.class, exchange, stream);
    }

    private @Nullable Object lookUp(Parameter parameter, Map<?, ?> first, Exchange exchange) {
        String name = parameter.name();
        Expression expression = expressions.get(name);
        if (expression != null) {
            try {
                return expression.evaluate(exchange, Object.class);
            } catch (RuntimeException e) {
                throw Failure.data("The parameter " + parameter + " could not be worked out: "
                                + Failure.sensitive(e.getMessage()))
                        .causedBy(e);
            }
        }
        Map<?, ?> holder = holderOf(name, first, exchange);
        if (holder.containsKey(name)) {
            return holder.get(name);
        }
        throw Failure.data(
                "The parameter " + parameter + " has no value. Set a header or variable named " + name + ".");
    }
}
