/**
 * The XML and full-text indexes: their rows, and the candidates that they give for a query. An index only ever names
 * rows that may match. Whether they do is decided on the document.
 */
@NullMarked
package io.sqlxml.internal.store.index;

import org.jspecify.annotations.NullMarked;
