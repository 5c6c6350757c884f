package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Database;
import java.util.Set;
import javax.sql.DataSource;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.api.management.ManagedAttribute;
import org.apache.camel.api.management.ManagedResource;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.UriEndpoint;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriPath;
import org.apache.camel.support.DefaultPollingEndpoint;
import org.jspecify.annotations.Nullable;

/** Move data between XML and relational tables with Bulk Load, FOR XML, XML views, bcp files and the xml type. */
@ManagedResource(description = "Managed SqlXmlEndpoint")
@UriEndpoint(
        firstVersion = "0.1.0",
        scheme = "sqlxml",
        title = "SQLXML",
        syntax = "sqlxml:operation:target",
        category = {Category.DATABASE, Category.TRANSFORMATION},
        headersClass = SqlXmlConstants.class)
public class SqlXmlEndpoint extends DefaultPollingEndpoint {
    @UriPath(
            description = "What to do.",
            enums = "load,query,view,bcpIn,bcpOut,bcpRows,bcpFormat,explain,define,store,select")
    @Metadata(required = true)
    private final String operation;

    @UriPath(description = "The mapping, SQL, format file, script or table that the operation works with.")
    private final String target;

    @UriParam
    private final CommonOptions common = new CommonOptions();

    @UriParam
    private final WriteOptions write = new WriteOptions();

    @UriParam
    private final LoadOptions load = new LoadOptions();

    @UriParam
    private final OutputOptions output = new OutputOptions();

    @UriParam
    private final ViewOptions view = new ViewOptions();

    @UriParam
    private final ConsumerOptions polling = new ConsumerOptions();

    @UriParam
    private final ExplainOptions explain = new ExplainOptions();

    @UriParam
    private final StoreOptions store = new StoreOptions();

    @UriParam
    private final RejectOptions rejects = new RejectOptions();

    @UriParam
    private final BcpRecordOptions records = new BcpRecordOptions();

    @UriParam
    private final BcpLayoutOptions layout = new BcpLayoutOptions();

    @UriParam
    private final BcpTableOptions bcpTable = new BcpTableOptions();

    @UriParam
    private final BcpQueryOptions bcpQuery = new BcpQueryOptions();

    private final SqlXmlComponent component;
    private final OperationType type;
    private final LoadCounters counters = new LoadCounters();
    private volatile @Nullable Operation compiled;

    SqlXmlEndpoint(String uri, SqlXmlComponent component, OperationType type, String target) {
        super(uri, component);
        this.component = component;
        this.type = type;
        this.operation = type.toString();
        this.target = target;
    }

    @Override
    public Producer createProducer() {
        return new SqlXmlProducer(this);
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        if (!type.canPoll()) {
            throw toException(Failure.definition("sqlxml:" + type + " cannot start a route. Use it in to()."));
        }
        Consumer consumer = new SqlXmlConsumer(this, processor);
        configureConsumer(consumer);
        return consumer;
    }

    @Override
    protected void doStop() throws Exception {
        Operation stopping = compiled;
        compiled = null;
        if (stopping != null) {
            stopping.stop();
        }
        super.doStop();
    }

    /** The target, compiled once each time the endpoint starts. */
    Operation operation() {
        Operation known = compiled;
        return known != null ? known : compile();
    }

    private synchronized Operation compile() {
        try {
            Operation known = compiled != null ? compiled : type.compile(this);
            compiled = known;
            return known;
        } catch (Failure failure) {
            throw toException(failure);
        }
    }

    /** The database of the endpoint, else of the component, else the registry's only one. */
    Database database() {
        DataSource dataSource = common.getDataSource() != null ? common.getDataSource() : component.getDataSource();
        if (dataSource != null) {
            return new Database(dataSource);
        }
        Set<DataSource> found = getCamelContext().getRegistry().findByType(DataSource.class);
        if (found.size() != 1 || !component.isAutowiredEnabled() || !isAutowiredEnabled()) {
            throw Failure.definition("sqlxml:" + type + " needs a database, and the registry has " + found.size()
                    + " data sources. Name one with the option dataSource, as in dataSource=#orders.");
        }
        return new Database(found.iterator().next());
    }

    /** The target, which this operation cannot do without; {@code what} reads like "a mapping". */
    String requiredTarget(String what) {
        if (target.isEmpty()) {
            throw Failure.definition("sqlxml:" + type + " needs " + what + ". Write it after sqlxml:" + type + ":.");
        }
        return target;
    }

    CamelResourceLoader resources() {
        return new CamelResourceLoader(getCamelContext());
    }

    SqlXmlException toException(Failure failure) {
        return Failures.toException(failure, common.isShowValues());
    }

    LoadCounters counters() {
        return counters;
    }

    @ManagedAttribute(description = "Loads in progress")
    public long getLoadsRunning() {
        return counters.running.sum();
    }

    @ManagedAttribute(description = "Loads that succeeded, repeats included")
    public long getLoadsCompleted() {
        return counters.completed.sum();
    }

    @ManagedAttribute(description = "Loads that failed")
    public long getLoadsFailed() {
        return counters.failed.sum();
    }

    @ManagedAttribute(description = "Loads whose loadId had been loaded before")
    public long getLoadsDuplicate() {
        return counters.duplicates.sum();
    }

    @ManagedAttribute(description = "Bytes that loads have read, those in progress included")
    public long getBytesRead() {
        return counters.bytesRead.sum();
    }

    @ManagedAttribute(description = "Rows written by loads that succeeded or are in progress")
    public long getRowsWritten() {
        return counters.rowsWritten.sum();
    }

    @ManagedAttribute(description = "Rows skipped as duplicates")
    public long getRowsSkipped() {
        return counters.rowsSkipped.sum();
    }

    @ManagedAttribute(description = "Outermost records rejected")
    public long getRecordsRejected() {
        return counters.recordsRejected.sum();
    }

    public String getOperation() {
        return operation;
    }

    public String getTarget() {
        return target;
    }

    public CommonOptions getCommon() {
        return common;
    }

    public WriteOptions getWrite() {
        return write;
    }

    public LoadOptions getLoad() {
        return load;
    }

    public OutputOptions getOutput() {
        return output;
    }

    public ViewOptions getView() {
        return view;
    }

    public StoreOptions getStore() {
        return store;
    }

    public ExplainOptions getExplain() {
        return explain;
    }

    public RejectOptions getRejects() {
        return rejects;
    }

    public BcpRecordOptions getRecords() {
        return records;
    }

    public BcpLayoutOptions getLayout() {
        return layout;
    }

    public BcpTableOptions getBcpTable() {
        return bcpTable;
    }

    public BcpQueryOptions getBcpQuery() {
        return bcpQuery;
    }

    public ConsumerOptions getPolling() {
        return polling;
    }
}
