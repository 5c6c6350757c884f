/**
 * The XML indexes and full-text indexes, which are kept in ordinary tables. An index only narrows a query to candidate
 * rows, which may match. Whether a candidate does match is decided by evaluating the query on its document.
 */
@NullMarked
package io.sqlxml.internal.store.index;

import org.jspecify.annotations.NullMarked;
