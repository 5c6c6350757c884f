package io.sqlxml.internal.mapping;

import io.sqlxml.internal.error.Failure;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The columns that one node fills, and the annotations that say how its value is read. {@link MappingNode} exposes each
 * component.
 */
record ColumnMapping(
        @Nullable String field,
        boolean markup,
        BuiltInType type,
        @Nullable String datatype,
        @Nullable String prefix,
        @Nullable String defaultValue,
        @Nullable String limitField,
        @Nullable String limitValue,
        @Nullable String overflowField) {
    static final ColumnMapping NONE =
            new ColumnMapping(null, false, BuiltInType.STRING, null, null, null, null, null, null);

    static ColumnMapping of(Declaration declaration, NodeRole role) {
        SqlAnnotations annotations = declaration.annotations();
        if (annotations.has("limit-value") && !annotations.has("limit-field")) {
            throw Failure.definition("sql:limit-value has no column to go with. Add sql:limit-field.");
        }
        annotations.choice("identity", "ignore", "useValue");
        annotations.choice("guid", "generate", "useValue");
        boolean valued = role != NodeRole.WRAPPER && declaration.hasValue();
        String field = Objects.requireNonNullElse(
                annotations.column("field"), declaration.name().getLocalPart());
        return new ColumnMapping(
                valued ? field : null,
                valued && declaration.holdsMarkup(),
                declaration.content().type(),
                annotations.datatype(),
                annotations.get("prefix"),
                declaration.defaultValue(),
                annotations.column("limit-field"),
                annotations.get("limit-value"),
                annotations.column("overflow-field"));
    }
}
