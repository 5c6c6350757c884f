/**
 * A SELECT with xml methods. The methods are lifted out, the database runs what is left over the candidates that the
 * indexes name, and the methods are then called on each row that it gives.
 */
@NullMarked
package io.sqlxml.internal.store.select;

import org.jspecify.annotations.NullMarked;
