/** What differs between databases when a query is written for them and its result is read. */
@NullMarked
package io.sqlxml.internal.jdbc.query;

import org.jspecify.annotations.NullMarked;
