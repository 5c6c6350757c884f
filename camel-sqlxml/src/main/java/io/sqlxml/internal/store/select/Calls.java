package io.sqlxml.internal.store.select;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.TableName;
import io.sqlxml.internal.store.index.Need;
import io.sqlxml.internal.store.index.NodeSearch;
import io.sqlxml.internal.store.select.Sources.Field;
import io.sqlxml.internal.store.select.Sources.Relation;
import io.sqlxml.internal.store.table.Store;
import io.sqlxml.internal.store.table.StoredRow;
import io.sqlxml.internal.store.table.XmlColumn;
import io.sqlxml.internal.store.tree.TreeWriter;
import io.sqlxml.internal.store.xquery.Bindings;
import io.sqlxml.internal.store.xquery.ValueType;
import io.sqlxml.internal.store.xquery.XmlMethod;
import io.sqlxml.internal.store.xquery.XmlValue;
import io.sqlxml.internal.tsql.Expr;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Binds the calls of methods to the columns and nodes that they are called on. */
final class Calls {
    /**
     * What a method is called on.
     *
     * @param field null for the node of an APPLY
     */
    record Subject(@Nullable Field field, Function<Frame, @Nullable XmlValue> value) {}

    /** A bound call. */
    record Call(Subject subject, XmlMethod method, Function<Frame, Bindings> bindings) {
        /** What a row of the relation needs for the query to give anything. */
        Need need(Relation relation, Frame frame, @Nullable String beginning) {
            Field field = subject.field;
            return field == null || !field.relation().equals(relation)
                    ? Need.NOTHING
                    : relation.table()
                            .nodeSearch(field.column())
                            .map(search -> search.need(method.query(), beginning, frame.variables))
                            .orElse(Need.NOTHING);
        }

        List<XmlValue> nodes(Frame frame) {
            XmlValue value = subject.value.apply(frame);
            return value == null ? List.of() : method.query().nodes(value, bindings.apply(frame));
        }
    }

    final Sources sources;
    private final Store store;
    private final Function<Expr.Method, XmlMethod> compiler;

    Calls(Sources sources, Store store, Function<Expr.Method, XmlMethod> compiler) {
        this.sources = sources;
        this.store = store;
        this.compiler = compiler;
    }

    Subject subject(Expr target) {
        if (!(target instanceof Expr.Name name)) {
            throw SelectShape.refusal("A method or CONTAINS on anything but a column");
        }
        int apply = sources.apply(name);
        if (apply >= 0) {
            return new Subject(null, frame -> frame.nodes[apply]);
        }
        Field field = sources.field(name);
        if (!field.holdsXml()) {
            // This throws, and says why it is none.
            XmlColumn unused = field.relation().table().xmlColumn(field.column());
        }
        int position = sources.fetch(field.relation().qualified(field.column()));
        List<Integer> key = field.relation().key().stream().map(sources::fetch).toList();
        return new Subject(
                field,
                frame -> frame.document(position, text -> {
                    StoredRow row = new StoredRow(
                            field.relation().table(),
                            key.stream().map(i -> requireNonNull(frame.get(i))).toList());
                    row.set(field.column(), text);
                    return requireNonNull(row.xml(field.column()));
                }));
    }

    Call call(Expr.Method call) {
        Subject subject = subject(call.target());
        XmlMethod method = compiler.apply(call);
        Map<String, Operand> columns = new HashMap<>();
        method.query().columns().forEach(written -> columns.put(written, column(written)));
        return new Call(subject, method, frame -> new Bindings() {
            @Override
            public @Nullable Object column(String name) {
                return requireNonNull(columns.get(name)).at(frame);
            }

            @Override
            public @Nullable Object variable(String name) {
                return frame.variables.apply(name);
            }
        });
    }

    private Operand column(String written) {
        TableName parts = TableName.parse(written);
        Expr.Name name = new Expr.Name(
                parts.schema() == null ? List.of(parts.name()) : List.of(parts.schema(), parts.name()), false);
        Field field = sources.field(name);
        return field.holdsXml()
                ? subject(name).value::apply
                : fetched(field.relation().qualified(field.column()));
    }

    Operand fetched(Expr expr) {
        int position = sources.fetch(expr);
        return frame -> frame.get(position);
    }

    /** The result of {@code value}, {@code query} or {@code exist}. A value comes from the index where that has all of it. */
    Operand result(Call call) {
        if (call.method.name().equals("nodes")) {
            throw SelectShape.refusal("nodes() without APPLY");
        }
        Operand parsing = frame -> call.method.call(call.subject.value.apply(frame), call.bindings.apply(frame));
        Field field = call.subject.field;
        ValueType type = call.method.valueType();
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
        return frame -> {
            String text = NodeSearch.wholeText(indexed.at(frame));
            return text != null ? type.convert(text) : parsing.at(frame);
        };
    }

    /** A selected xml column. What another program has written is serialized as ours is, unless it is no XML. */
    Operand serialized(Operand column) {
        return frame -> {
            Object value = column.at(frame);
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
