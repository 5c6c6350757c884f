/** An xml value as a tree: read from text, and written back. */
@NullMarked
package io.sqlxml.internal.store.tree;

import org.jspecify.annotations.NullMarked;
