package io.sqlxml.internal.mapping;

/** The facets {@code totalDigits} and {@code fractionDigits} of a numeric type. Each is -1 if the type has none. */
public record DecimalFacets(int totalDigits, int fractionDigits) {
    static final DecimalFacets NONE = new DecimalFacets(-1, -1);
}
