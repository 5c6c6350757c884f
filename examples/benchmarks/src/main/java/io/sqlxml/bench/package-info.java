/** Times the component against its peers and the database's own limit, in one run, and prints the ratios. */
@NullMarked
package io.sqlxml.bench;

import org.jspecify.annotations.NullMarked;
