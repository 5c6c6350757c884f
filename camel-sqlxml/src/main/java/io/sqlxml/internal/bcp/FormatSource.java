package io.sqlxml.internal.bcp;

import io.sqlxml.internal.db.Column;
import java.util.List;

/**
 * Supplies an endpoint's bcp format, which is either read from a format file or generated from the columns being loaded
 * or exported.
 */
@FunctionalInterface
public interface FormatSource {
    BcpFormat formatFor(List<Column> columns);
}
