/** A bundle that runs {@code sqlxml:} routes in Karaf. */
@NullMarked
package io.sqlxml.example.karaf;

import org.jspecify.annotations.NullMarked;
