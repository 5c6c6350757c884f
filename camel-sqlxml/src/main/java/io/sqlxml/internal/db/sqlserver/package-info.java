/** Everything that is specific to SQL Server. It follows the documentation, and has not run against a server. */
@NullMarked
package io.sqlxml.internal.db.sqlserver;

import org.jspecify.annotations.NullMarked;
