package io.sqlxml.internal.store.tree;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.xml.JdkSaxParser;
import java.io.IOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import javax.xml.parsers.ParserConfigurationException;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;

/**
 * Parses the text of an xml value into {@link XmlNode}s. The value may be a document or a fragment, and may have
 * an inline DTD. It uses the JDK's SAX parser, because that can limit the size to which entities expand. Thread-safe.
 */
public final class TreeParser {
    private static final int MAX_LENGTH_FOR_TREE = 1 << 17;
    private static final int MAX_LENGTH_FOR_REUSE = 1 << 16;

    private final Limits limits;
    private final BlockingQueue<XMLReader> idle = new ArrayBlockingQueue<>(8);

    public TreeParser(Limits limits) {
        this.limits = limits;
    }

    /** Returns the document node, or throws a data failure. */
    public XmlNode parse(String value) {
        TreeBuilder builder = new TreeBuilder();
        read(value, builder);
        return builder.document();
    }

    /**
     * Checks the value, and returns its nodes. A tree takes up to 50 times the memory of its text, so a value that is
     * long, or that a DTD could inflate, is parsed again each time that its nodes are sent.
     */
    public NodeSource nodes(String value) {
        if (value.length() <= MAX_LENGTH_FOR_TREE && !value.contains("<!DOCTYPE")) {
            return parse(value);
        }
        read(value, new NodeHandler() {});
        return handler -> read(value, handler);
    }

    private void read(String value, NodeHandler handler) {
        limits.checkValueLength(value.length());
        FragmentWrapper wrapped = new FragmentWrapper(value);
        NodeReader nodes = new NodeReader(limits, handler);
        try {
            XMLReader reader = idle.poll();
            reader = reader != null ? reader : JdkSaxParser.create(limits);
            reader.setContentHandler(nodes);
            reader.setErrorHandler(nodes);
            reader.setEntityResolver(nodes);
            reader.setProperty("http://xml.org/sax/properties/lexical-handler", nodes);
            reader.setProperty("http://xml.org/sax/properties/declaration-handler", nodes);
            reader.parse(new InputSource(wrapped));
            // Reuse the reader only after a small value without a DTD, since it retains its last tree and buffers as
            // large as its longest value.
            if (value.length() <= MAX_LENGTH_FOR_REUSE && wrapped.startsWithRoot() && idle.remainingCapacity() > 0) {
                boolean unused = idle.offer(reader);
            }
        } catch (SAXParseException e) {
            throw toFailure(e, wrapped).atLine(e.getLineNumber());
        } catch (SAXException | IOException | ParserConfigurationException e) {
            throw Failure.data("The XML could not be read: " + Failure.sensitive(e.getMessage()))
                    .causedBy(e);
        } catch (StackOverflowError e) {
            throw Failure.data("The entities of the XML are nested too deeply. Expand them.");
        }
    }

    private Failure toFailure(SAXParseException fault, FragmentWrapper wrapped) {
        String message = String.valueOf(fault.getMessage());
        Failure exceeded = JdkSaxParser.exceededLimit(fault, limits);
        if (exceeded != null) {
            return exceeded;
        } else if (message.contains("\"" + FragmentWrapper.ROOT + "\"")) {
            String line = wrapped.text()
                    .lines()
                    .skip(Math.max(0, fault.getLineNumber() - 1))
                    .findFirst()
                    .orElse("");
            int start = line.lastIndexOf("</", fault.getColumnNumber() - 1);
            String tag = start < 0 ? "" : line.substring(start, Math.max(start, line.indexOf('>', start) + 1));
            message = "The end-tag " + tag + " has no start-tag.";
        }
        return Failure.data("The XML is not well formed: " + Failure.sensitive(message) + " Correct it.");
    }
}
