package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.TopElement;
import io.sqlxml.internal.forxml.XmlResult;
import io.sqlxml.internal.io.SpoolStream;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** An XML result as a message, or as one for each top-level element. */
record XmlBatch(XmlResult result) implements Batch {
    /** Takes over the result, and refuses it if it is to be split and cannot be. */
    static XmlBatch of(XmlResult result, boolean split) {
        try {
            if (split) {
                result.checkSplittable();
            }
            return new XmlBatch(result);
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
    public Iterator<Item> items() {
        Iterator<TopElement> elements = result.elements();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return elements.hasNext();
            }

            @Override
            public Item next() {
                return new Element(XmlBatch.this, elements.next());
            }
        };
    }

    @Override
    public void close() {
        result.close();
    }

    private record Element(XmlBatch batch, TopElement element) implements Item {
        @Override
        public void fill(Exchange exchange) {
            batch.fill(exchange, element.document(), 1);
        }

        @Override
        public Map<String, @Nullable Object> values(Set<String> names) {
            return element.values(names);
        }
    }
}
