package io.sqlxml.internal.mapping;

import io.sqlxml.internal.error.Failure;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The columns that a node fills, and how its value is read. */
record Storage(
        @Nullable String field,
        boolean markup,
        XmlType type,
        @Nullable String datatype,
        @Nullable String prefix,
        @Nullable String defaultValue,
        @Nullable String limitField,
        @Nullable String limitValue,
        @Nullable String overflowField) {
    static final Storage NONE = new Storage(null, false, XmlType.STRING, null, null, null, null, null, null);

    static Storage of(Declaration declaration, Role role) {
        Annotations annotations = declaration.annotations();
        if (annotations.has("limit-value") && !annotations.has("limit-field")) {
            throw Failure.definition("sql:limit-value has no column to go with. Add sql:limit-field.");
        }
        annotations.choice("identity", "ignore", "useValue");
        annotations.choice("guid", "generate", "useValue");
        boolean valued = role != Role.WRAPPER && declaration.hasValue();
        String field = Objects.requireNonNullElse(
                annotations.column("field"), declaration.name().getLocalPart());
        return new Storage(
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
