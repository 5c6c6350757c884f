/** Everything that is specific to MariaDB, and to its driver and Connector/J. The package of MySQL builds on it. */
@NullMarked
package io.sqlxml.internal.db.mariadb;

import org.jspecify.annotations.NullMarked;
