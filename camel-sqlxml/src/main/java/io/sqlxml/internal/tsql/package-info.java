/**
 * Reads T-SQL into a syntax tree ({@link io.sqlxml.internal.tsql.SelectStatement}), and writes it for a database with every name
 * resolved and every expression typed ({@link io.sqlxml.internal.tsql.QueryPlan}).
 *
 * <p>The reader is our own, since JSqlParser 5.3 refuses {@code WITH XMLNAMESPACES}, {@code ]]} in a name, nested
 * comments, a method on a subquery and hints such as {@code READPAST}. Any input ends in a result or a failure: nesting
 * and the length of the SQL that is written are bounded.
 */
@NullMarked
package io.sqlxml.internal.tsql;

import org.jspecify.annotations.NullMarked;
