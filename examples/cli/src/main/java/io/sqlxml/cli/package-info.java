/** The {@code sqlxml} command: a thin shell over the endpoints. */
@NullMarked
package io.sqlxml.cli;

import org.jspecify.annotations.NullMarked;
