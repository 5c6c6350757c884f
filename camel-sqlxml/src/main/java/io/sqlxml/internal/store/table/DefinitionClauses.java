package io.sqlxml.internal.store.table;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.xquery.XQuery;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import java.util.Map;

/**
 * Parses the expressions that the definition catalog stores as text, such as a CHECK condition or the method call of a
 * promoted column. They may not depend on a message, through a parameter or {@code sql:variable}.
 */
public final class DefinitionClauses {
    private DefinitionClauses() {}

    /** Parses an expression or condition, and fails if it has a parameter. */
    public static Expr expression(String text) {
        SelectStatement statement = SelectStatement.parse("SELECT 1 WHERE " + text);
        if (!statement.parameters().isEmpty()) {
            throw Failure.definition("A definition cannot have the parameter "
                    + statement.parameters().get(0) + ". Write its value.");
        }
        return requireNonNull(statement.query().first().where());
    }

    /** Compiles a call of an xml method. It may not use {@code sql:variable}. */
    public static XmlMethod method(Expr.Method call, XmlStore store) {
        XmlMethod method = XmlMethod.of(call, Map.of(), store.engine());
        refuseVariables(method.query());
        return method;
    }

    static void refuseVariables(XQuery query) {
        if (query.hasVariables()) {
            throw Failure.definition(
                    "A definition cannot use sql:variable, since it outlasts every message. Use sql:column, or a constant.");
        }
    }
}
