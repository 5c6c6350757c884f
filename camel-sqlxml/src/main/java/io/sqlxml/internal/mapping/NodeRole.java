package io.sqlxml.internal.mapping;

/** What a node stands for in the database. */
public enum NodeRole {
    /** A row of its own table. It may put its text in a column of that row as well. */
    ROW,
    /** A column of the enclosing row. */
    COLUMN,
    /** No row and no column: its attributes and children see the enclosing table. */
    WRAPPER,
    /** Nothing, and neither does anything inside it: {@code mapped="false"}, abstract or prohibited. */
    UNMAPPED
}
