package io.sqlxml.internal.camel.message;

import io.sqlxml.internal.error.Failure;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Expression;
import org.jspecify.annotations.Nullable;

/** A compiled expression of Camel's Simple language. Its failures name the option or parameter that holds it. */
public final class SimpleExpression {
    private final String subject;
    private final Expression expression;

    /** {@code subject} opens each error message, as in "The option loadId". */
    public SimpleExpression(String subject, String text, CamelContext context) {
        this.subject = subject;
        try {
            expression = context.resolveLanguage("simple").createExpression(text);
            expression.init(context);
        } catch (RuntimeException e) {
            throw Failure.definition(subject + " is not a Simple expression: " + e.getMessage())
                    .causedBy(e);
        }
    }

    public @Nullable Object evaluate(Exchange exchange) {
        try {
            return expression.evaluate(exchange, Object.class);
        } catch (RuntimeException e) {
            throw Failure.data(subject + " could not be evaluated: " + Failure.sensitive(e.getMessage()))
                    .causedBy(e);
        }
    }
}
