package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.write.RowWriter;
import io.sqlxml.internal.xml.XmlReader;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import javax.xml.validation.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads one document from start to end and finds its outermost records, that is, the elements that map to a row and are
 * not inside another such element. Each goes to the row writer as one record, with all the rows nested in it.
 */
final class DocumentReader {
    private final MappingIndex mappingIndex;
    private final XmlReader xml;
    private final XMLStreamReader event;
    private final RowWriter writer;
    private final RecordReader records;
    private final NameMismatchDetector mismatches = new NameMismatchDetector();
    private final @Nullable StreamingValidator validator;

    /**
     * Copies the XML text of each record to the row writer, if it needs that. The load ledger stores a digest of this
     * text, so changing how it is serialised changes the ledger's format.
     */
    private final @Nullable XmlCopier source;

    /** For each open element outside a record, the nearest enclosing element that the mapping declares as a wrapper. */
    private final List<@Nullable IndexedNode> wrappers = new ArrayList<>();

    private boolean foundRecord;

    DocumentReader(
            MappingIndex mappingIndex, LoadContext context, XmlReader xml, Limits limits, @Nullable Schema schema) {
        this.mappingIndex = mappingIndex;
        this.xml = xml;
        this.event = xml.event();
        this.writer = context.writer;
        records = new RecordReader(context, xml, limits, mismatches);
        validator = schema == null ? null : new StreamingValidator(schema, mappingIndex, xml);
        source = writer.wantsSource() ? new XmlCopier(new RecordTextStream()) : null;
    }

    void read() throws SQLException {
        for (int type; (type = xml.next()) != XMLStreamConstants.END_DOCUMENT; ) {
            IndexedNode match = null;
            if (type == XMLStreamConstants.START_ELEMENT) {
                IndexedNode wrapper = wrappers.isEmpty() ? null : wrappers.get(wrappers.size() - 1);
                match = mappingIndex.findStart(wrapper, event.getNamespaceURI(), event.getLocalName());
                if (match != null && match.role == NodeRole.ROW && !match.makesNoRecord) {
                    readRecord(match);
                    continue;
                }
                if (match == null && mismatches.isActive()) {
                    mismatches.unconsumed(event.getName(), mappingIndex.starts(), xml.line());
                }
                wrappers.add(match != null && match.role == NodeRole.WRAPPER ? match : wrapper);
            } else if (type == XMLStreamConstants.END_ELEMENT) {
                wrappers.remove(wrappers.size() - 1);
            }
            Failure invalid = validator == null ? null : validator.accept(type, match);
            if (invalid != null) {
                throw invalid;
            }
        }
    }

    private void readRecord(IndexedNode indexed) throws SQLException {
        foundRecord = true;
        int depth = xml.depth();
        if (source != null && mappingIndex.findStart(null, event.getNamespaceURI(), event.getLocalName()) != indexed) {
            // Without its wrappers, the copied element would match a node of the same name in another wrapper.
            mappingIndex.wrappersOf(indexed).forEach(wrapper -> source.start(wrapper.node.name()));
        }
        boolean wanted = acceptEvent(XMLStreamConstants.START_ELEMENT, indexed, !writer.isRecordCommitted());
        while (xml.depth() >= depth) {
            wanted = acceptEvent(xml.next(), null, wanted);
        }
        if (source != null) {
            source.out.endTo(0);
            source.out.flush();
        }
        writer.endRecord();
    }

    /**
     * Processes one parser event of a record. Returns whether the record's rows are still wanted, which they are not
     * once it has been rejected, or if an earlier try has committed it.
     *
     * @param start the record's node for its start tag, and null for all later events
     */
    private boolean acceptEvent(int type, @Nullable IndexedNode start, boolean wanted) {
        Failure invalid = validator == null ? null : validator.accept(type, start);
        if (source != null) {
            copySource(source);
        }
        if (!wanted) {
            return false;
        }
        try {
            if (invalid != null && type != XMLStreamConstants.START_ELEMENT) {
                throw invalid;
            }
            if (start != null) {
                records.begin(start);
            } else {
                records.accept(type);
            }
            if (invalid != null) {
                throw invalid;
            }
            return true;
        } catch (Failure failure) {
            writer.reject(
                    failure.kind() == Failure.Kind.DATA
                            ? failure.atLine(xml.line()).atPath(records.path())
                            : failure);
            return false;
        }
    }

    private void copySource(XmlCopier into) {
        try {
            into.copy(event);
        } catch (Failure failure) {
            throw failure.atLine(xml.line());
        }
    }

    boolean foundRecord() {
        return foundRecord;
    }

    /** Returns a warning if the load succeeded but matched nothing or seems to have missed a name; otherwise null. */
    @Nullable
    String warning() {
        String hint = mismatches.hint();
        if (foundRecord) {
            return hint == null ? null : "Part of the document was not loaded. " + hint;
        }
        List<String> rows = mappingIndex.starts().all().stream()
                .filter(indexed -> indexed.role == NodeRole.ROW)
                .map(indexed -> indexed.node.name().toString())
                .toList();
        return "Nothing was loaded: no element of the document matches the mapping. "
                + (hint != null ? hint : "The mapping looks for " + String.join(", ", rows) + ".");
    }

    private final class RecordTextStream extends OutputStream {
        @Override
        public void write(int b) {
            writer.addSource(new byte[] {(byte) b});
        }

        @Override
        public void write(byte[] bytes, int offset, int length) {
            writer.addSource(Arrays.copyOfRange(bytes, offset, offset + length));
        }
    }
}
