package io.sqlxml.internal.mapping;

import io.sqlxml.internal.error.Failure;
import org.jspecify.annotations.Nullable;

/**
 * The columns that one node fills, and the annotations that say how its value is read. {@link MappingNode} exposes each
 * component.
 */
record ColumnMapping(
        @Nullable String field,
        TextUse use,
        boolean named,
        BuiltInType type,
        DecimalFacets facets,
        @Nullable String datatype,
        @Nullable String prefix,
        @Nullable String defaultValue,
        @Nullable String limitField,
        @Nullable String limitValue,
        @Nullable String overflowField) {
    /** What a load does with a node's content. */
    enum TextUse {
        /** It has no column. */
        NONE,
        /** Its text is the column's value. */
        VALUE,
        /** Its text, with that of its declared children, is the column's value. */
        MIXED,
        /** Its content is stored as XML. */
        MARKUP,
        /** It only refers to rows that are defined elsewhere, so a view reads the column but a load does not fill it. */
        REFERENCE
    }

    static final ColumnMapping NONE = new ColumnMapping(
            null, TextUse.NONE, false, BuiltInType.STRING, DecimalFacets.NONE, null, null, null, null, null, null);

    static ColumnMapping of(Declaration declaration, TextUse use) {
        SqlAnnotations annotations = declaration.annotations();
        if (annotations.has("limit-value") && !annotations.has("limit-field")) {
            throw Failure.definition("sql:limit-value has no column to go with. Add sql:limit-field.");
        }
        annotations.choice("identity", "ignore", "useValue");
        annotations.choice("guid", "generate", "useValue");
        String field = declaration.columnName();
        return new ColumnMapping(
                use == TextUse.NONE ? null : field,
                use,
                annotations.has("field"),
                declaration.content().type(),
                declaration.content().facets(),
                annotations.datatype(),
                annotations.get("prefix"),
                declaration.defaultValue(),
                annotations.column("limit-field"),
                annotations.get("limit-value"),
                annotations.column("overflow-field"));
    }
}
