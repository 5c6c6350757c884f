/**
 * Imports and exports the data files of SQL Server's bcp utility. A {@link io.sqlxml.internal.bcp.BcpFormat} describes
 * how each record is divided into <i>fields</i>, and how those map to typed <i>columns</i>. In both directions, a value
 * is converted to its format column's type on the way between the file and the database.
 */
@NullMarked
package io.sqlxml.internal.bcp;

import org.jspecify.annotations.NullMarked;
