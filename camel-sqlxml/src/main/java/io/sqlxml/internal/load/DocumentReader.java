package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.EntryNames;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.load.text.XmlCopier;
import io.sqlxml.internal.write.RowWriter;
import io.sqlxml.internal.xml.XmlReader;
import java.io.OutputStream;
import java.sql.SQLException;
import java.util.Arrays;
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
    private final EntryNames entries;
    private final RecordReader records;
    private final NameMismatchDetector mismatches;
    private final @Nullable StreamingValidator validator;

    /**
     * Copies the XML text of each record to the row writer, if it needs that. The load ledger stores a digest of this
     * text, so changing how it is serialised changes the ledger's format.
     */
    private final @Nullable XmlCopier source;

    private final OutsideRecords outside;

    DocumentReader(
            LoadContext context,
            XmlReader xml,
            OutsideRecords outside,
            NameMismatchDetector mismatches,
            Limits limits,
            @Nullable Schema schema) {
        this.mappingIndex = context.mappingIndex;
        this.xml = xml;
        this.event = xml.event();
        this.writer = context.writer;
        this.entries = context.entries;
        this.outside = outside;
        this.mismatches = mismatches;
        records = new RecordReader(context, xml, limits, mismatches);
        validator = schema == null ? null : new StreamingValidator(schema, mappingIndex, xml);
        source = writer.wantsSource() ? new XmlCopier(new RecordTextStream()) : null;
    }

    /** Returns whether the document has a record. */
    boolean read() throws SQLException {
        boolean foundRecord = false;
        for (int type; (type = xml.next()) != XMLStreamConstants.END_DOCUMENT; ) {
            IndexedNode match = null;
            if (type == XMLStreamConstants.START_ELEMENT) {
                match = outside.start(event);
                if (match != null && OutsideRecords.startsRecord(match)) {
                    foundRecord = true;
                    readRecord(match);
                    xml.restartEntityCount();
                    continue;
                }
                if (match == null && mismatches.isActive() && !outside.isPassingOver()) {
                    mismatches.unconsumed(event.getName(), mappingIndex.starts(), xml.line());
                }
            } else if (type == XMLStreamConstants.END_ELEMENT) {
                outside.end(event);
                xml.restartEntityCount();
            }
            Failure invalid = validator == null ? null : validator.accept(type, outside.isPassingOver() ? null : match);
            if (invalid != null) {
                throw invalid;
            }
        }
        return foundRecord;
    }

    private void readRecord(IndexedNode indexed) throws SQLException {
        int depth = xml.depth();
        if (source != null && mappingIndex.findStart(null, null, event) != indexed) {
            // Without its wrappers, the copied element would match a node of the same name in another wrapper.
            IndexedNode outer = null;
            for (IndexedNode wrapper : mappingIndex.wrappersOf(indexed)) {
                source.start(wrapper.node.name());
                if (mappingIndex.tellsApart(outer, wrapper.node.name())) {
                    wrapper.node.fixedAttributes().forEach(source::attribute);
                }
                outer = wrapper;
            }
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
                            ? failure.inEntry(entries.current())
                                    .atLine(xml.line())
                                    .atPath(records.path())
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
