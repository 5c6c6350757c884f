package io.sqlxml.internal.store.select;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.IndexCondition;
import io.sqlxml.internal.store.index.XmlIndexSearch;
import io.sqlxml.internal.store.select.SelectScope.FromTable;
import io.sqlxml.internal.store.select.SelectScope.ResolvedColumn;
import io.sqlxml.internal.store.table.StoredRow;
import io.sqlxml.internal.store.table.XmlColumn;
import io.sqlxml.internal.store.xquery.SqlBindings;
import io.sqlxml.internal.store.xquery.ValueMethodType;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.store.xquery.XmlValue;
import io.sqlxml.internal.tsql.syntax.Expr;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Compiles the xml method calls of a SELECT, such as {@code t.x.value('(/a)[1]', 'int')}. It resolves the column or
 * APPLY node that each is called on, and adds the columns it needs to those that the database is asked for.
 */
final class MethodCallBinder {
    /**
     * The xml column or APPLY node that a method is called on.
     *
     * @param resolved the column, or null for the node of an APPLY
     */
    record Subject(@Nullable ResolvedColumn resolved, Function<EvaluationContext, @Nullable XmlValue> value) {}

    /** A compiled method, with its subject and the source of its {@code sql:column} and {@code sql:variable} values. */
    record BoundCall(Subject subject, XmlMethod method, Function<EvaluationContext, SqlBindings> bindings) {
        /** Returns the index condition that a row of the table must meet for the XQuery to return anything. */
        IndexCondition indexCondition(FromTable fromTable, EvaluationContext context, @Nullable String valuePrefix) {
            ResolvedColumn resolved = subject.resolved;
            return resolved == null || !resolved.fromTable().equals(fromTable)
                    ? IndexCondition.ALL_ROWS
                    : fromTable
                            .table()
                            .xmlIndexSearch(resolved.column())
                            .map(search -> search.indexCondition(method.query(), valuePrefix, context.variables))
                            .orElse(IndexCondition.ALL_ROWS);
        }

        List<XmlValue> nodes(EvaluationContext context) {
            XmlValue value = subject.value.apply(context);
            return value == null ? List.of() : method.query().nodes(value, bindings.apply(context));
        }
    }

    final SelectScope scope;

    private final Function<Expr.Method, XmlMethod> compiler;

    MethodCallBinder(SelectScope scope, Function<Expr.Method, XmlMethod> compiler) {
        this.scope = scope;

        this.compiler = compiler;
    }

    Subject subject(Expr target) {
        if (!(target instanceof Expr.Name name)) {
            throw SelectSyntaxCheck.unsupported("A method or CONTAINS on anything but a column");
        }
        int apply = scope.apply(name);
        if (apply >= 0) {
            return new Subject(null, context -> context.nodes[apply]);
        }
        ResolvedColumn resolved = scope.resolve(name);
        if (!resolved.holdsXml()) {
            // Called for its exception, which explains why this is not an xml column.
            XmlColumn unused = resolved.fromTable().table().xmlColumn(resolved.column());
        }
        int position = scope.fetch(resolved.fromTable().qualified(resolved.column()));
        List<Integer> key =
                resolved.fromTable().key().stream().map(scope::fetch).toList();
        return new Subject(
                resolved,
                context -> context.document(position, text -> {
                    StoredRow row = new StoredRow(
                            resolved.fromTable().table(),
                            key.stream()
                                    .map(i -> requireNonNull(context.get(i)))
                                    .toList());
                    row.set(resolved.column(), text);
                    return requireNonNull(row.xml(resolved.column()));
                }));
    }

    BoundCall call(Expr.Method call) {
        Subject subject = subject(call.target());
        XmlMethod method = compiler.apply(call);
        Map<String, Operand> columns = new HashMap<>();
        method.query().columns().forEach(written -> columns.put(written, column(written)));
        return new BoundCall(
                subject,
                method,
                context ->
                        SqlBindings.of(name -> requireNonNull(columns.get(name)).at(context), context.variables));
    }

    private Operand column(String written) {
        TableName parts = TableName.parse(written);
        Expr.Name name = new Expr.Name(
                parts.schema() == null ? List.of(parts.name()) : List.of(parts.schema(), parts.name()), false);
        ResolvedColumn resolved = scope.resolve(name);
        return resolved.holdsXml()
                ? subject(name).value::apply
                : fetched(resolved.fromTable().qualified(resolved.column()));
    }

    Operand fetched(Expr expr) {
        int position = scope.fetch(expr);
        return context -> context.get(position);
    }

    /**
     * Returns an operand for the result of {@code value()}, {@code query()} or {@code exist()}. If the XML index holds
     * the complete text for a {@code value()}, it is used and the document is not parsed.
     */
    Operand result(BoundCall call) {
        if (call.method.name().equals("nodes")) {
            throw SelectSyntaxCheck.unsupported("nodes() without APPLY");
        }
        Operand parsing = context -> call.method.call(call.subject.value.apply(context), call.bindings.apply(context));
        ResolvedColumn resolved = call.subject.resolved;
        ValueMethodType type = call.method.valueType();
        if (resolved == null || type == null) {
            return parsing;
        }
        XmlIndexSearch search =
                resolved.fromTable().table().xmlIndexSearch(resolved.column()).orElse(null);
        Optional<Expr> lookUp = search == null
                ? Optional.empty()
                : search.lookUp(call.method.query(), resolved.fromTable().key());
        if (search == null || lookUp.isEmpty()) {
            return parsing;
        }
        Operand indexed = fetched(lookUp.get());
        return context -> {
            Object value = search.value(indexed.at(context), type);
            return value != null ? value : parsing.at(context);
        };
    }

    /**
     * Returns an operand for an xml column in the select list. The text is parsed and serialised again, so that a value
     * written by another program has the same form as the store's own. Text that does not parse is returned as it is.
     */
    Operand serialized(Operand column, ResolvedColumn resolved) {
        return context -> {
            Object value = column.at(context);
            try {
                return value instanceof String text
                        ? resolved.fromTable()
                                .table()
                                .parse(resolved.column(), text)
                                .serialized()
                        : value;
            } catch (Failure notXml) {
                return value;
            }
        };
    }
}
