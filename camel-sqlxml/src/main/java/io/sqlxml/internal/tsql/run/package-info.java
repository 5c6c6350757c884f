/** Runs a query plan on a connection, and streams its rows in bounded memory. */
@NullMarked
package io.sqlxml.internal.tsql.run;

import org.jspecify.annotations.NullMarked;
