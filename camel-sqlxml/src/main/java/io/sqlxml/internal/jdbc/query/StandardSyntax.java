package io.sqlxml.internal.jdbc.query;

/** Standard SQL, for showing a statement when no database is at hand. */
public final class StandardSyntax extends QuerySyntax {}
