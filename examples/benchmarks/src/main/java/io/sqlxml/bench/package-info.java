/** Races the component against its peers and against the database's own limit, in one run, and prints the ratios. */
@NullMarked
package io.sqlxml.bench;

import org.jspecify.annotations.NullMarked;
