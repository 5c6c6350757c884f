/**
 * The statements and bulk protocols that insert and update the rows of a load. A database adapts them through its
 * {@link io.sqlxml.internal.db.dml.WriteSupport}.
 */
@NullMarked
package io.sqlxml.internal.db.dml;

import org.jspecify.annotations.NullMarked;
