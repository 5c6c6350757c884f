/** Runs scripts of definitions. */
@NullMarked
package io.sqlxml.internal.store.define;

import org.jspecify.annotations.NullMarked;
