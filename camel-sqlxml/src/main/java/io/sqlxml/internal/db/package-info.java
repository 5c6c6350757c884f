/**
 * Connections, transactions, the catalog, and the SQL that differs between databases.
 *
 * <p>{@link io.sqlxml.internal.db.Dialect} and the classes that it hands out follow standard SQL and JDBC. Each supported
 * database overrides them in a package of its own, which {@code Dialects} picks.
 */
@NullMarked
package io.sqlxml.internal.db;

import org.jspecify.annotations.NullMarked;
