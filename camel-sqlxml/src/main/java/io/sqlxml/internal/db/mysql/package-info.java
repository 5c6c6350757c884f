/** What MySQL does otherwise than MariaDB. Its classes extend those of MariaDB, which hold all that the two share. */
@NullMarked
package io.sqlxml.internal.db.mysql;

import org.jspecify.annotations.NullMarked;
