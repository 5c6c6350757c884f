package io.sqlxml.internal.camel.message;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.TopLevelElement;
import io.sqlxml.internal.forxml.XmlResult;
import io.sqlxml.internal.io.SpoolStream;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** An XML result, to be set as the body by a producer, or delivered by a consumer whole or by top-level element. */
public record XmlPollResult(XmlResult result) implements PollResult {
    /** Takes ownership of the result. It fails if the result is to be split but splitting would lose content. */
    public static XmlPollResult of(XmlResult result, boolean split) {
        try {
            if (split) {
                result.checkSplittable();
            }
            return new XmlPollResult(result);
        } catch (Failure failure) {
            result.close();
            throw failure;
        }
    }

    @Override
    public boolean isEmpty() {
        return !result.hasRows();
    }

    @Override
    public long size() {
        return result.count();
    }

    @Override
    public void fill(Exchange exchange) {
        fill(exchange, result.document(), result.count());
    }

    private void fill(Exchange exchange, SpoolStream document, long elements) {
        SpooledBody.setText(exchange, document, result.charset());
        exchange.getMessage().setHeader(SqlXmlConstants.ELEMENT_COUNT, elements);
    }

    @Override
    public Iterator<PollItem> items() {
        Iterator<TopLevelElement> elements = result.elements();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return elements.hasNext();
            }

            @Override
            public PollItem next() {
                return new ElementItem(XmlPollResult.this, elements.next());
            }
        };
    }

    @Override
    public long faultsAmong(long items) {
        return result.faultsAmong(items);
    }

    @Override
    public void close() {
        result.close();
    }

    private record ElementItem(XmlPollResult whole, TopLevelElement element) implements PollItem {
        @Override
        public void fill(Exchange exchange) {
            whole.fill(exchange, element.document(), 1);
        }

        @Override
        public Map<String, @Nullable Object> values(Set<String> names) {
            Map<String, @Nullable Object> values = element.values(names);
            for (String name : names) {
                XmlResult.BinaryEncoding encoding = whole.result.binaryEncoding(name);
                if (encoding != null && values.get(name) instanceof String text) {
                    values.put(name, new EncodedBinary(text, encoding == XmlResult.BinaryEncoding.HEX));
                }
            }
            return values;
        }

        @Override
        public @Nullable Failure fault() {
            return element.fault();
        }
    }
}
