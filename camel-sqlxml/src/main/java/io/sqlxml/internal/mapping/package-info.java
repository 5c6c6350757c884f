/** Reads an annotated XSD or XDR schema into one immutable model, which loads and views share. */
@NullMarked
package io.sqlxml.internal.mapping;

import org.jspecify.annotations.NullMarked;
