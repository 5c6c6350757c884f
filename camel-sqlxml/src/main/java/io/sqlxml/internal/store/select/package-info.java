/**
 * Implements {@code sqlxml:select}, a SELECT that calls xml methods. The method calls are taken out of the query. The
 * database runs the remaining plain SQL, restricted to the candidate rows that the indexes find, and the methods are
 * then evaluated in the JVM on each row that it returns.
 */
@NullMarked
package io.sqlxml.internal.store.select;

import org.jspecify.annotations.NullMarked;
