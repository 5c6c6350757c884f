/** Competing consumers that load each message of a queue exactly once, and set bad ones aside. */
@NullMarked
package io.sqlxml.queue;

import org.jspecify.annotations.NullMarked;
