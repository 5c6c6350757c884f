/** Bytes and characters: bounded input, strict decoding, and buffers that spill to disk. */
@NullMarked
package io.sqlxml.internal.io;

import org.jspecify.annotations.NullMarked;
