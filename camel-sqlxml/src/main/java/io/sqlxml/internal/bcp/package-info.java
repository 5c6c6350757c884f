/**
 * bcp data files. A {@link io.sqlxml.internal.bcp.BcpFormat} cuts bytes into <i>fields</i> and makes typed <i>columns</i> of
 * them. In both directions a value passes through its column's type on the way between the file and the database.
 */
@NullMarked
package io.sqlxml.internal.bcp;

import org.jspecify.annotations.NullMarked;
