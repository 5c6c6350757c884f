/** Rejects bad records: counts them against {@code maxErrors}, logs them, and sends them to {@code rejectUri}. */
@NullMarked
package io.sqlxml.internal.write.reject;

import org.jspecify.annotations.NullMarked;
