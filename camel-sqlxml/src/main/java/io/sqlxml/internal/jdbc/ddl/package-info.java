/** SQL Server's type names, and creating and dropping tables on each database. */
@NullMarked
package io.sqlxml.internal.jdbc.ddl;

import org.jspecify.annotations.NullMarked;
