package io.sqlxml;

import io.sqlxml.internal.camel.EndpointUris;
import io.sqlxml.internal.camel.OperationType;
import io.sqlxml.internal.camel.OptionCheck;
import io.sqlxml.internal.error.Failure;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.apache.camel.Endpoint;
import org.apache.camel.PropertyBindingException;
import org.apache.camel.spi.Metadata;
import org.apache.camel.spi.annotations.Component;
import org.apache.camel.support.HealthCheckComponent;
import org.apache.camel.util.PropertiesHelper;
import org.jspecify.annotations.Nullable;

/** Moves data between XML and relational tables: {@code sqlxml:OPERATION:TARGET?options}. */
@Component("sqlxml")
public class SqlXmlComponent extends HealthCheckComponent {
    @Metadata(autowired = true, description = "The database of every endpoint that names none itself.")
    private @Nullable DataSource dataSource;

    @Metadata(description = "The folder for the temporary files of every endpoint that names none itself.")
    private @Nullable String tempDirectory;

    @Metadata(
            label = "security",
            defaultValue = "true",
            description = "Whether messages and logs may quote data, for every endpoint that does not say itself.")
    private boolean showValues = true;

    /** Otherwise Camel would decode the SQL, and {@code LIKE '%ab%'} would silently become another pattern. */
    @Override
    public boolean useRawUri() {
        return true;
    }

    @Override
    public Endpoint createEndpoint(String uri, @Nullable Map<String, Object> properties) throws Exception {
        try {
            return super.createEndpoint(EndpointUris.asWritten(uri, getCamelContext()), properties);
        } catch (Failure failure) {
            throw SqlXmlException.of(failure, true);
        }
    }

    @Override
    protected Endpoint createEndpoint(String uri, String remaining, Map<String, Object> parameters) throws Exception {
        // Cut from the URI, since remaining arrives percent-encoded.
        String[] path =
                uri.split("\\?", 2)[0].replaceFirst("^[^:]*(:(//)?)?", "").split(":", 2);
        try {
            OperationType type = OperationType.named(pathPart("operation", path[0], parameters));
            String target = pathPart("target", path.length > 1 ? path[1].strip() : "", parameters);
            OptionCheck.check(type, parameters.keySet());
            SqlXmlEndpoint endpoint = new SqlXmlEndpoint(uri, this, type, target);
            endpoint.getCommon().setTempDirectory(tempDirectory);
            endpoint.getCommon().setShowValues(showValues);
            endpoint.getLoad().setSet(new LinkedHashMap<>(PropertiesHelper.extractProperties(parameters, "set.")));
            setProperties(endpoint, parameters);
            return endpoint;
        } catch (PropertyBindingException e) {
            throw SqlXmlException.of(
                    Failure.definition("The option " + e.getPropertyName() + " cannot take the value \"" + e.getValue()
                                    + "\". Correct it.")
                            .causedBy(e),
                    true);
        } catch (Failure failure) {
            throw SqlXmlException.of(failure, true);
        }
    }

    /** A YAML route may give the parts of the path among its parameters, and Camel then passes them as options. */
    private static String pathPart(String name, String inPath, Map<String, Object> parameters) {
        Object option = parameters.remove(name);
        if (option != null && !inPath.isEmpty()) {
            throw Failure.definition("The " + name + " stands both in the path and among the options. Remove one.");
        }
        return option != null ? option.toString().strip() : inPath;
    }

    public @Nullable DataSource getDataSource() {
        return dataSource;
    }

    public void setDataSource(@Nullable DataSource dataSource) {
        this.dataSource = dataSource;
    }

    public @Nullable String getTempDirectory() {
        return tempDirectory;
    }

    public void setTempDirectory(@Nullable String tempDirectory) {
        this.tempDirectory = tempDirectory;
    }

    public boolean isShowValues() {
        return showValues;
    }

    public void setShowValues(boolean showValues) {
        this.showValues = showValues;
    }
}
