/** A file that is dropped in a folder goes into tables, and comes back out as XML. */
@NullMarked
package io.sqlxml.example;

import org.jspecify.annotations.NullMarked;
