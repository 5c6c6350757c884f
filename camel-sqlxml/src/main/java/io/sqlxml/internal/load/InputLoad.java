package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.load.OmittedContent.OmissionCause;
import io.sqlxml.internal.mapping.NodeRole;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Collectors;
import javax.xml.validation.Schema;
import org.jspecify.annotations.Nullable;

/** Reads all documents of one input into the row writer, and then reports what it has not loaded. */
final class InputLoad {
    private final LoadContext context;
    private final Input input;
    private final @Nullable Schema schema;
    private final OutsideRecords outside;
    private final NameMismatchDetector mismatches = new NameMismatchDetector();
    private boolean foundRecord;
    private long replacedCharacters;

    InputLoad(LoadContext context, Input input, @Nullable Schema schema) {
        this.context = context;
        this.input = input;
        this.schema = schema;
        outside = new OutsideRecords(context.mappingIndex);
    }

    void run() throws SQLException {
        XmlDocuments.forEach(
                input,
                context.settings.parsing(),
                xml -> {
                    foundRecord |= new DocumentReader(context, xml, outside, mismatches, input.limits(), schema).read();
                    replacedCharacters += xml.replacedCharacters();
                },
                name -> context.omitted.add(context.omitted.root.child(name), OmissionCause.NOT_XML, 0, null));
        if (!foundRecord && context.settings.failsOnUndescribed()) {
            throw Failure.data(nothingMatches() + " Correct the mapping, or set undescribed=drop to allow that.");
        }
    }

    Map<String, Long> omitted() {
        return context.omitted.counts();
    }

    void report(LoadWarnings log) {
        context.omitted.warnings().forEach(log::once);
        if (replacedCharacters > 0) {
            log.always("Characters that XML forbids were read as U+FFFD: " + replacedCharacters + " in this load.");
        }
        if (!foundRecord) {
            log.always(nothingMatches());
            return;
        }
        if (mismatches.hint() != null) {
            log.once("(name mismatch)", "Part of the document was not loaded. " + mismatches.hint());
        }
        for (String element : outside.withoutRecords()) {
            log.once(
                    "(outside) " + element,
                    element + " is outside the records and holds none, so nothing of it was loaded. Map it, or declare"
                            + " it with sql:mapped=\"false\".");
        }
    }

    private String nothingMatches() {
        String rows = context.mappingIndex.starts().all().stream()
                .filter(indexed -> indexed.role == NodeRole.ROW)
                .map(indexed -> indexed.node.name().toString())
                .collect(Collectors.joining(", "));
        return "Nothing was loaded: no element of the document matches the mapping. "
                + (mismatches.hint() != null ? mismatches.hint() : "The mapping looks for " + rows + ".");
    }
}
