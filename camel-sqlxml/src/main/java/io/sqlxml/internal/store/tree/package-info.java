/** Parses an xml value into a mutable tree, and serialises such a tree as text. */
@NullMarked
package io.sqlxml.internal.store.tree;

import org.jspecify.annotations.NullMarked;
