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
import io.sqlxml.internal.store.table.XmlStore;
import io.sqlxml.internal.store.tree.TreeWriter;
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

/** Binds the calls of methods to the columns and nodes that they are called on. */
final class MethodCallBinder {
    /**
     * What a method is called on.
     *
     * @param field null for the node of an APPLY
     */
    record Subject(@Nullable ResolvedColumn field, Function<EvaluationContext, @Nullable XmlValue> value) {}

    /** A bound call. */
    record BoundCall(Subject subject, XmlMethod method, Function<EvaluationContext, SqlBindings> bindings) {
        /** What a row of the relation needs for the query to give anything. */
        IndexCondition need(FromTable relation, EvaluationContext context, @Nullable String beginning) {
            ResolvedColumn field = subject.field;
            return field == null || !field.relation().equals(relation)
                    ? IndexCondition.NOTHING
                    : relation.table()
                            .nodeSearch(field.column())
                            .map(search -> search.need(method.query(), beginning, context.variables))
                            .orElse(IndexCondition.NOTHING);
        }

        List<XmlValue> nodes(EvaluationContext context) {
            XmlValue value = subject.value.apply(context);
            return value == null ? List.of() : method.query().nodes(value, bindings.apply(context));
        }
    }

    final SelectScope sources;
    private final XmlStore store;
    private final Function<Expr.Method, XmlMethod> compiler;

    MethodCallBinder(SelectScope sources, XmlStore store, Function<Expr.Method, XmlMethod> compiler) {
        this.sources = sources;
        this.store = store;
        this.compiler = compiler;
    }

    Subject subject(Expr target) {
        if (!(target instanceof Expr.Name name)) {
            throw SelectSyntaxCheck.refusal("A method or CONTAINS on anything but a column");
        }
        int apply = sources.apply(name);
        if (apply >= 0) {
            return new Subject(null, context -> context.nodes[apply]);
        }
        ResolvedColumn field = sources.field(name);
        if (!field.holdsXml()) {
            // This throws, and says why it is none.
            XmlColumn unused = field.relation().table().xmlColumn(field.column());
        }
        int position = sources.fetch(field.relation().qualified(field.column()));
        List<Integer> key = field.relation().key().stream().map(sources::fetch).toList();
        return new Subject(
                field,
                context -> context.document(position, text -> {
                    StoredRow row = new StoredRow(
                            field.relation().table(),
                            key.stream()
                                    .map(i -> requireNonNull(context.get(i)))
                                    .toList());
                    row.set(field.column(), text);
                    return requireNonNull(row.xml(field.column()));
                }));
    }

    BoundCall call(Expr.Method call) {
        Subject subject = subject(call.target());
        XmlMethod method = compiler.apply(call);
        Map<String, Operand> columns = new HashMap<>();
        method.query().columns().forEach(written -> columns.put(written, column(written)));
        return new BoundCall(subject, method, context -> new SqlBindings() {
            @Override
            public @Nullable Object column(String name) {
                return requireNonNull(columns.get(name)).at(context);
            }

            @Override
            public @Nullable Object variable(String name) {
                return context.variables.apply(name);
            }
        });
    }

    private Operand column(String written) {
        TableName parts = TableName.parse(written);
        Expr.Name name = new Expr.Name(
                parts.schema() == null ? List.of(parts.name()) : List.of(parts.schema(), parts.name()), false);
        ResolvedColumn field = sources.field(name);
        return field.holdsXml()
                ? subject(name).value::apply
                : fetched(field.relation().qualified(field.column()));
    }

    Operand fetched(Expr expr) {
        int position = sources.fetch(expr);
        return context -> context.get(position);
    }

    /** The result of {@code value}, {@code query} or {@code exist}. A value comes from the index where that has all of it. */
    Operand result(BoundCall call) {
        if (call.method.name().equals("nodes")) {
            throw SelectSyntaxCheck.refusal("nodes() without APPLY");
        }
        Operand parsing = context -> call.method.call(call.subject.value.apply(context), call.bindings.apply(context));
        ResolvedColumn field = call.subject.field;
        ValueMethodType type = call.method.valueType();
        Optional<Expr> lookUp = field == null || type == null
                ? Optional.empty()
                : field.relation()
                        .table()
                        .nodeSearch(field.column())
                        .flatMap(search -> search.lookUp(
                                call.method.query(), field.relation().key()));
        if (type == null || lookUp.isEmpty()) {
            return parsing;
        }
        Operand indexed = fetched(lookUp.get());
        return context -> {
            String text = XmlIndexSearch.wholeText(indexed.at(context));
            return text != null ? type.convert(text) : parsing.at(context);
        };
    }

    /** A selected xml column. What another program has written is serialized as ours is, unless it is no XML. */
    Operand serialized(Operand column) {
        return context -> {
            Object value = column.at(context);
            try {
                return value instanceof String text
                        ? TreeWriter.write(store.parse(text).tree())
                        : value;
            } catch (Failure notXml) {
                return value;
            }
        };
    }
}
