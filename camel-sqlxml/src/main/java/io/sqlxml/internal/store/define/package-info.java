/**
 * Implements {@code sqlxml:define}, which runs a script of T-SQL DDL for xml columns, XML schema collections, indexes
 * and promoted data. Any other statement is passed to the database unchanged.
 */
@NullMarked
package io.sqlxml.internal.store.define;

import org.jspecify.annotations.NullMarked;
