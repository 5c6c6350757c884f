package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.load.OmittedContent.DocumentPath;
import io.sqlxml.internal.load.text.MarkupCollector;
import io.sqlxml.internal.load.text.MixedText;
import io.sqlxml.internal.load.text.OverflowCollector;
import io.sqlxml.internal.load.text.TextCollector;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** The state of an open element that the mapping describes. One instance serves all elements of a depth in a record. */
final class OpenElement {
    final @Nullable OpenElement parent;
    final TextCollector text;
    NodePlan plan;

    /** The type that its {@code xsi:type} names, where that matters. */
    @Nullable
    QName instanceType;

    @Nullable
    OverflowCollector overflow;

    @Nullable
    MarkupCollector markup;

    /** The text of the nearest mixed element, from this one outwards. */
    @Nullable
    MixedText mixed;

    boolean nil;

    /** Whether its current run of text has been counted as left out. The parser may deliver a run in several events. */
    boolean textOmitted;

    private @Nullable OpenRow record;
    private @Nullable DocumentPath documentPath;

    OpenElement(@Nullable OpenElement parent, NodePlan plan, Limits limits) {
        this.parent = parent;
        this.plan = plan;
        this.text = new TextCollector(limits);
    }

    void begin(NodePlan newPlan, OpenRow newRecord) {
        plan = newPlan;
        record = newRecord;
        documentPath = null;
        nil = false;
        textOmitted = false;
    }

    OpenRow record() {
        return requireNonNull(record);
    }

    /** Whether its own text is collected for a column. */
    boolean hasOwnText() {
        return plan.converter() != null && !plan.indexed().holdsMixedText;
    }

    /** Its path from the outermost record down. */
    String path() {
        return (parent == null ? "" : parent.path() + "/") + plan.indexed().node.step();
    }

    /** The same path, in the form in which omissions are counted. */
    DocumentPath pathIn(OmittedContent omitted) {
        if (documentPath == null) {
            documentPath = (parent == null ? omitted.root : parent.pathIn(omitted))
                    .child(plan.indexed().node.name().getLocalPart());
        }
        return documentPath;
    }

    /** Lets go of the ended element's values, which may be long, so that the heap is free for writing them. */
    void release() {
        record = null;
        overflow = null;
        mixed = null;
    }
}
