package io.sqlxml.internal.xml;

import com.ctc.wstx.api.ReaderConfig;
import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.cfg.XmlConsts;
import com.ctc.wstx.ent.EntityDecl;
import com.ctc.wstx.ent.IntEntity;
import com.ctc.wstx.exc.WstxIOException;
import com.ctc.wstx.io.BranchingReaderSource;
import com.ctc.wstx.io.InputBootstrapper;
import com.ctc.wstx.io.InputSourceFactory;
import com.ctc.wstx.io.ReaderBootstrapper;
import com.ctc.wstx.io.SystemId;
import com.ctc.wstx.sr.TypedStreamReader;
import com.ctc.wstx.stax.WstxInputFactory;
import com.ctc.wstx.util.SymbolTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLInputFactory2;
import org.jspecify.annotations.Nullable;

/**
 * Woodstox's parser, with two things that its options do not offer. It expands the entities of a DTD within the
 * {@link Limits}, and applies nothing else of that DTD. And it reads whole documents that are joined end to end, each with
 * its own byte order mark, encoding and DOCTYPE.
 */
final class WoodstoxParser extends TypedStreamReader {
    private static final Map<Integer, WstxInputFactory> FACTORIES = new ConcurrentHashMap<>();
    private static final SymbolTable NAMES = new BoundedSymbolTable();

    private final DocumentText text;
    private final DtdEntities namedDtd;
    private DtdEntities internal = DtdEntities.NONE;

    /** The last internal subset and its entities. Joined documents usually repeat it. */
    private String lastSubset = "";

    private DtdEntities ofLastSubset = DtdEntities.NONE;
    private long expansions;

    /** The line of the last entity reference in the document itself, which stands for the lines inside that entity. */
    private int referenceLine;

    private boolean afterByteOrderMark;

    private WoodstoxParser(
            InputBootstrapper start,
            BranchingReaderSource source,
            WstxInputFactory factory,
            ReaderConfig config,
            DocumentText text,
            DtdEntities namedDtd)
            throws XMLStreamException {
        super(start, source, factory, config, createElementStack(config), /* forER= */ false);
        this.text = text;
        this.namedDtd = namedDtd;
    }

    static WoodstoxParser of(DocumentText text, DtdEntities namedDtd) throws XMLStreamException {
        WstxInputFactory factory = FACTORIES.computeIfAbsent(text.limits.maxAttributes(), WoodstoxParser::newFactory);
        ReaderConfig config = factory.getConfig().createNonShared(NAMES);
        InputBootstrapper start = ReaderBootstrapper.getInstance(null, null, text, null);
        try {
            Reader rest = start.bootstrapInput(config, /* mainDoc= */ true, XmlConsts.XML_V_UNKNOWN);
            config.enableXml11(start.declaredXml11());
            BranchingReaderSource source = InputSourceFactory.constructDocumentSource(
                    config, start, null, (SystemId) null, rest, /* realClose= */ false);
            return new WoodstoxParser(start, source, factory, config, text, namedDtd);
        } catch (IOException e) {
            throw new WstxIOException(e);
        }
    }

    private static WstxInputFactory newFactory(int maxAttributes) {
        WstxInputFactory factory = new WstxInputFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_COALESCING, false);
        factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
        factory.setProperty(XMLInputFactory2.P_REPORT_CDATA, true);
        factory.setProperty(WstxInputProperties.P_INPUT_PARSING_MODE, WstxInputProperties.PARSING_MODE_DOCUMENTS);
        factory.setProperty(WstxInputProperties.P_INPUT_BUFFER_LENGTH, 16_000);
        factory.setProperty(WstxInputProperties.P_MIN_TEXT_SEGMENT, 4000);
        // Depth, lengths and entities are checked outside Woodstox, so that the message can name the option. Woodstox
        // checks the number of attributes only when it grows its table. That stops a flood of them, and XmlReader
        // checks
        // the exact count.
        factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, Integer.MAX_VALUE);
        factory.setProperty(WstxInputProperties.P_MAX_ATTRIBUTE_SIZE, Integer.MAX_VALUE);
        factory.setProperty(WstxInputProperties.P_MAX_ENTITY_COUNT, Long.MAX_VALUE);
        factory.setProperty(WstxInputProperties.P_MAX_ATTRIBUTES_PER_ELEMENT, maxAttributes);
        return factory;
    }

    /** Takes the entities of the DOCTYPE that is the current event. */
    void readDoctype() throws XMLStreamException {
        // After another document, Woodstox reports a DOCTYPE before it has read to its end.
        getDTDInfo();
        String subset = getDTDInternalSubset();
        if (!subset.equals(lastSubset)) {
            ofLastSubset = DtdEntities.ofInternalSubset(subset, text.limits);
            lastSubset = subset;
        }
        internal = ofLastSubset;
    }

    @Override
    protected EntityDecl findEntity(String name, @Nullable Object unused) {
        if (!isInEntity()) {
            referenceLine = mCurrInputRow;
        }
        DtdEntities declaring = internal.declares(name) ? internal : namedDtd;
        char[] replacement = declaring.textOf(name);
        if (replacement == null) {
            throw Failure.data("The entity " + Failure.quote(name)
                    + (declaring.declares(name)
                            ? " is external, and nothing that a document or DTD names is opened. Write its text instead."
                            : " is not declared, and the DTD that a document names is never opened. For a load, name a"
                                    + " DTD that declares it in the option dtd. Or write a character reference instead."
                                    + internal.gap() + namedDtd.gap()));
        }
        if (++expansions > text.limits.maxEntityExpansions()) {
            throw text.limits.tooManyEntities();
        }
        text.countExpansion(replacement.length);
        return IntEntity.create(name, replacement);
    }

    private boolean isInEntity() {
        return mInput != mRootInput;
    }

    /** Has no effect inside an entity, since one reference could otherwise expand without end. */
    void restartEntityCount() {
        if (!isInEntity()) {
            expansions = 0;
        }
    }

    /** The line on which the current event starts. */
    int eventLine() {
        return isInEntity() ? referenceLine : Math.max(mTokenInputRow, referenceLine);
    }

    /** The line that the parser has reached. */
    int currentLine() {
        return isInEntity() ? referenceLine : mCurrInputRow;
    }

    /** Skips the byte order mark of a further document. Call it only between top-level nodes. */
    void skipByteOrderMark() throws XMLStreamException {
        int next = getNextAfterWS();
        afterByteOrderMark = next == '\uFEFF';
        if (next >= 0 && !afterByteOrderMark) {
            pushback();
        }
    }

    @Override
    protected void handleRootElem(char first) throws XMLStreamException {
        // A further DOCTYPE begins another document.
        mStDoctypeFound = false;
        super.handleRootElem(first);
    }

    @Override
    protected void handleMultiDocXmlDecl() throws XMLStreamException {
        super.handleMultiDocXmlDecl();
        internal = DtdEntities.NONE;
        CharBuffer unread = CharBuffer.wrap(mInputBuffer, mInputPtr, mInputEnd - mInputPtr);
        if (text.changeEncoding(afterByteOrderMark ? "UTF-8" : mDocXmlEncoding, unread)) {
            mInputEnd = mInputPtr;
        }
    }
}
