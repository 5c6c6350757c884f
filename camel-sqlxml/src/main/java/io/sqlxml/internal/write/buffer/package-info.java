/** Holds rows until they are written: as objects, then packed into bytes, then on disk. */
@NullMarked
package io.sqlxml.internal.write.buffer;

import org.jspecify.annotations.NullMarked;
