/** Parses an xml value into a tree or a stream of nodes, and serialises those as text. */
@NullMarked
package io.sqlxml.internal.store.tree;

import org.jspecify.annotations.NullMarked;
