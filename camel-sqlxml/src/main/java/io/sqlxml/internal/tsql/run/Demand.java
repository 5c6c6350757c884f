package io.sqlxml.internal.tsql.run;

/**
 * How much of a result its reader will use, so that a query with a locking hint locks no more.
 *
 * @param items the number of top-level elements or records
 * @param allowsFewer whether the query may leave items out, because the next poll will find them
 */
public record Demand(long items, boolean allowsFewer) {
    public static final Demand ALL = new Demand(Long.MAX_VALUE, false);
}
