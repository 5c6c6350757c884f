/**
 * Parses T-SQL into a syntax tree, whose root is a {@link io.sqlxml.internal.tsql.syntax.SelectStatement}.
 *
 * <p>The parser is our own, because JSqlParser 5.3 rejects {@code WITH XMLNAMESPACES}, {@code ]]} in a name, nested
 * comments, a method on a subquery and hints such as {@code READPAST}. It limits the depth of nesting and the length of
 * generated SQL, so any input ends in a result or a failure.
 */
@NullMarked
package io.sqlxml.internal.tsql.syntax;

import org.jspecify.annotations.NullMarked;
