/** What the xml store needs of each database: locks, triggers, and the spelling of its own tables. */
@NullMarked
package io.sqlxml.internal.jdbc.store;

import org.jspecify.annotations.NullMarked;
