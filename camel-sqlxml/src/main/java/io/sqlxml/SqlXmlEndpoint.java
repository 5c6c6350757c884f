package io.sqlxml;

import io.sqlxml.internal.camel.OperationType;
import io.sqlxml.internal.camel.RunningWork;
import io.sqlxml.internal.camel.SqlXmlConsumer;
import io.sqlxml.internal.camel.SqlXmlPollingConsumer;
import io.sqlxml.internal.camel.SqlXmlProducer;
import io.sqlxml.internal.camel.operation.BcpFormatOperation;
import io.sqlxml.internal.camel.operation.BcpInOperation;
import io.sqlxml.internal.camel.operation.BcpOutOperation;
import io.sqlxml.internal.camel.operation.BcpRowsOperation;
import io.sqlxml.internal.camel.operation.DefineOperation;
import io.sqlxml.internal.camel.operation.ExplainOperation;
import io.sqlxml.internal.camel.operation.LoadCounters;
import io.sqlxml.internal.camel.operation.LoadOperation;
import io.sqlxml.internal.camel.operation.Operation;
import io.sqlxml.internal.camel.operation.OperationContext;
import io.sqlxml.internal.camel.operation.PolledOperation;
import io.sqlxml.internal.camel.operation.QueryOperation;
import io.sqlxml.internal.camel.operation.SelectOperation;
import io.sqlxml.internal.camel.operation.StoreOperation;
import io.sqlxml.internal.camel.operation.ViewOperation;
import io.sqlxml.internal.error.Failure;
import java.util.Set;
import javax.sql.DataSource;
import org.apache.camel.Category;
import org.apache.camel.Consumer;
import org.apache.camel.MultipleConsumersSupport;
import org.apache.camel.PollingConsumer;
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
public class SqlXmlEndpoint extends DefaultPollingEndpoint implements MultipleConsumersSupport {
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
    private final CollationOptions comparing = new CollationOptions();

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
    private final RunningWork running = new RunningWork(this::getCamelContext);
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
        return new SqlXmlProducer(this, this::operation, polling, context(), running);
    }

    @Override
    public Consumer createConsumer(Processor processor) throws Exception {
        checkCanPoll();
        Consumer consumer =
                new SqlXmlConsumer(this, processor, () -> (PolledOperation) operation(), polling, context(), running);
        configureConsumer(consumer);
        return consumer;
    }

    @Override
    public PollingConsumer createPollingConsumer() throws Exception {
        checkCanPoll();
        return new SqlXmlPollingConsumer(this, () -> (PolledOperation) operation(), polling, context(), running);
    }

    /** Several routes may start from one URI if its query has a hint such as UPDLOCK, which gives each its own rows. */
    @Override
    public boolean isMultipleConsumersSupported() {
        try {
            return type.canPoll() && ((PolledOperation) operation()).reservesRows();
        } catch (SqlXmlException reportedWhenTheConsumerStarts) {
            return false;
        }
    }

    private void checkCanPoll() {
        if (!type.canPoll()) {
            throw toException(Failure.definition("sqlxml:" + type + " cannot start a route. Use it in to()."));
        }
    }

    @Override
    protected void doStop() throws Exception {
        Operation stopping = compiled;
        compiled = null;
        if (stopping != null) {
            running.stop(stopping::stop);
        }
        super.doStop();
    }

    /** The target, compiled once each time the endpoint starts. */
    private Operation operation() {
        Operation known = compiled;
        return known != null ? known : compile();
    }

    private synchronized Operation compile() {
        try {
            Operation known = compiled != null ? compiled : newOperation();
            compiled = known;
            return known;
        } catch (Failure failure) {
            throw toException(failure);
        }
    }

    private Operation newOperation() {
        OperationContext context = context();
        return switch (type) {
            case LOAD -> new LoadOperation(context, load, output, write, rejects, counters);
            case QUERY -> new QueryOperation(context, output, polling.isSplit());
            case VIEW -> new ViewOperation(context, load.getCatalog(), view, output, polling);
            case BCP_IN -> new BcpInOperation(context, bcpTable, records, layout, load, write, rejects, counters);
            case BCP_OUT -> new BcpOutOperation(context, bcpTable, bcpQuery, records, layout, rejects, polling);
            case BCP_ROWS -> new BcpRowsOperation(context, records, load, rejects);
            case BCP_FORMAT -> new BcpFormatOperation(context, layout, records);
            case DEFINE -> new DefineOperation(context);
            case STORE -> new StoreOperation(context, store);
            case SELECT -> new SelectOperation(context, output, comparing);
            case EXPLAIN -> new ExplainOperation(context, explain, load, view, output);
        };
    }

    private OperationContext context() {
        return new OperationContext(operation, target, common, getCamelContext(), this::dataSource, this::toException);
    }

    /** The endpoint's data source, or else the component's, or else the only one in the registry. */
    private DataSource dataSource() {
        DataSource dataSource = common.getDataSource() != null ? common.getDataSource() : component.getDataSource();
        if (dataSource != null) {
            return dataSource;
        }
        Set<DataSource> found = getCamelContext().getRegistry().findByType(DataSource.class);
        if (found.size() != 1 || !component.isAutowiredEnabled() || !isAutowiredEnabled()) {
            throw Failure.definition("sqlxml:" + type + " needs a database, and the registry has " + found.size()
                    + " data sources. Name one with the option dataSource, as in dataSource=#orders.");
        }
        return found.iterator().next();
    }

    private SqlXmlException toException(Failure failure) {
        return SqlXmlException.of(failure, common.isShowValues());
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

    public CollationOptions getComparing() {
        return comparing;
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
