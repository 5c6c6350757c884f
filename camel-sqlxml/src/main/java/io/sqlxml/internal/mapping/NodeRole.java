package io.sqlxml.internal.mapping;

/** What an element or attribute of a mapping corresponds to in the database. */
public enum NodeRole {
    /** A row of its own table. It may put its text in a column of that row as well. */
    ROW,
    /** A column of the enclosing row. */
    COLUMN,
    /** Neither a row nor a column. Its attributes and children belong to the enclosing table. */
    WRAPPER,
    /** Ignored, with everything inside it: it has {@code sql:mapped="false"}, or is abstract or prohibited. */
    UNMAPPED
}
