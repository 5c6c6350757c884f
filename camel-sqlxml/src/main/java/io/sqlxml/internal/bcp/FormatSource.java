package io.sqlxml.internal.bcp;

import io.sqlxml.internal.db.Column;
import java.util.List;

/** Where an endpoint gets its format: from a file, or from the columns that it loads or exports. */
@FunctionalInterface
public interface FormatSource {
    BcpFormat formatFor(List<Column> columns);
}
