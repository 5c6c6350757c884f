/** Everything that is specific to MariaDB. */
@NullMarked
package io.sqlxml.internal.db.mariadb;

import org.jspecify.annotations.NullMarked;
