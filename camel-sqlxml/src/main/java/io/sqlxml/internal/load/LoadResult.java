package io.sqlxml.internal.load;

import io.sqlxml.internal.write.WriteResult;
import java.util.Map;

/**
 * The outcome of an XML load.
 *
 * @param omitted the number of nodes that were left out of the records, by path
 */
public record LoadResult(WriteResult written, Map<String, Long> omitted) {}
