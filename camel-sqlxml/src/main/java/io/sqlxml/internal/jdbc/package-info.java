/**
 * Connections, transactions, names and the catalogue. This package and those under it are the only code that names a
 * vendor: {@link io.sqlxml.internal.jdbc.Dialect} holds what every operation needs, and each subpackage has a seam of
 * its own for one job.
 */
@NullMarked
package io.sqlxml.internal.jdbc;

import org.jspecify.annotations.NullMarked;
