package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.SpoolStream;
import io.sqlxml.internal.xml.MarkupScanner.MarkupToken;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlWriter;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The XML that a query or view has produced, held in a spool. It is written first, and then read either as a whole or
 * one top-level element at a time. The top-level elements are those that the {@link XmlWriter} counts, which excludes a
 * root element and an inline schema. This class is not thread-safe.
 */
public final class XmlResult implements AutoCloseable {
    /** How the bytes of a binary column stand in the XML. */
    public enum BinaryEncoding {
        BASE64,
        HEX
    }

    private final Map<String, BinaryEncoding> binaryNodes = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final OutputSettings output;
    private final @Nullable ElementFaults faults;
    private final Spool spool;
    private final XmlWriter writer;
    private boolean hasRows;
    private boolean handedOut;

    /** Opens the element of the option {@code root}, if there is one. */
    public XmlResult(OutputSettings output) {
        this.output = output;
        spool = new Spool(output.folder());
        writer = new XmlWriter(spool, output.illegalCharacters(), output.charset());
        faults = output.split() ? new ElementFaults(output.folder()) : null;
        if (faults != null) {
            writer.reportFaultsTo(faults::add);
        }
        if (output.root() != null) {
            writer.start(output.root());
            writer.countFromHere();
        }
    }

    public XmlWriter writer() {
        return writer;
    }

    /** Declares that attributes and elements of this name hold a binary column. */
    public void declareBinary(String name, BinaryEncoding encoding) {
        binaryNodes.putIfAbsent(name, encoding);
    }

    /** Returns null unless the name has been declared as binary. */
    public @Nullable BinaryEncoding binaryEncoding(String name) {
        return binaryNodes.get(name);
    }

    /** How many of the first top-level elements could not be written. */
    public long faultsAmong(long elements) {
        return faults == null ? 0 : faults.countUpTo(elements);
    }

    /** Closes all open elements. Nothing can be written after this. */
    public void finish(boolean anyRows) {
        hasRows = anyRows;
        writer.endTo(0);
        writer.flush();
    }

    public boolean hasRows() {
        return hasRows;
    }

    /** The number of top-level elements. */
    public long count() {
        return writer.count();
    }

    public Charset charset() {
        return output.charset();
    }

    /**
     * Returns the whole result, formatted as the output settings ask. The stream stays readable after {@link #close}.
     */
    public SpoolStream document() {
        Spool finished = OutputFormatter.format(spool, output);
        handedOut |= finished.equals(spool);
        return finished.open();
    }

    /** Fails if the result has text outside its top-level elements, which splitting it would lose. */
    public void checkSplittable() {
        for (ElementIterator elements = new ElementIterator(true); elements.hasNext(); ) {
            elements.next();
        }
    }

    /** The top-level elements. They cannot be used after {@link #close}. */
    public Iterator<TopLevelElement> elements() {
        return new ElementIterator(false);
    }

    @Override
    public void close() {
        if (faults != null) {
            faults.close();
        }
        if (!handedOut) {
            spool.discard();
        }
    }

    private final class ElementIterator implements Iterator<TopLevelElement> {
        private final SpoolScanner in = new SpoolScanner(spool, 0, spool.size());
        private final SpoolScanner reader = new SpoolScanner(spool, 0, spool.size());
        private final Map<String, String> inherited = new LinkedHashMap<>();
        private final boolean refuseText;
        private final @Nullable LongFunction<@Nullable Failure> faultOf = faults == null ? null : faults.inOrder();
        private long number;
        private int depth;
        private @Nullable TopLevelElement ahead;

        ElementIterator(boolean refuseText) {
            this.refuseText = refuseText;
        }

        @Override
        public boolean hasNext() {
            for (MarkupToken token; ahead == null && (token = in.next()) != MarkupToken.FINISHED; ) {
                long start = in.start();
                if (token == MarkupToken.START && depth < writer.countedDepth()) {
                    depth++;
                    TopLevelElement.tag(in.token()).attributes().forEach((name, value) -> {
                        if (XmlNames.isDeclaration(name)) {
                            inherited.put(name, value);
                        }
                    });
                } else if (token == MarkupToken.START || token == MarkupToken.EMPTY) {
                    if (token == MarkupToken.START) {
                        in.skipElement();
                    }
                    boolean isData = depth == writer.countedDepth() && start >= writer.countedFrom();
                    if (isData) {
                        Failure fault = faultOf == null ? null : faultOf.apply(++number);
                        ahead = new TopLevelElement(reader, start, in.end(), inherited, output, fault);
                    }
                } else if (refuseText
                        && (token == MarkupToken.TEXT || token == MarkupToken.CDATA)
                        && !in.token().isBlank()) {
                    throw Failure.definition("The result has text outside its top-level elements, which split would"
                            + " lose. Give the rows an element, or leave split out.");
                }
            }
            return ahead != null;
        }

        @Override
        public TopLevelElement next() {
            TopLevelElement element = hasNext() ? ahead : null;
            if (element == null) {
                throw new NoSuchElementException();
            }
            ahead = null;
            return element;
        }
    }
}
