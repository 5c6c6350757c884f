package io.sqlxml.internal.camel;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.tsql.syntax.NativeStatement;
import io.sqlxml.internal.tsql.syntax.Sql;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the parameters of a mark that need a binary column's bytes. The others get its text from the XML, so that
 * {@code id = FROM_BASE64(:#id)} works as well as {@code id = :#id}.
 */
final class BinaryParameters {
    private static final Logger LOG = LoggerFactory.getLogger(BinaryParameters.class);
    private static final Set<Integer> BINARY_TYPES =
            Set.of(Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB);
    private static final Pattern COMPARED_WITH_COLUMN =
            Pattern.compile("(?is).*\\b(WHERE|AND|OR|ON)[\\s(]+[\\p{L}\\w$.`\"\\[\\]]+\\s*(=|<=>|IN\\s*\\()\\s*");

    private BinaryParameters() {}

    /** Those that are compared directly with a column, and those that the driver reports as binary. */
    static Set<String> of(NativeStatement command, Session session) {
        List<String> names = new ArrayList<>();
        Set<String> compared = new HashSet<>();
        StringBuilder sql = new StringBuilder();
        for (Object part : command.sql().parts()) {
            if (part instanceof Sql.ParameterSlot slot) {
                names.add(slot.parameter().name());
                if (COMPARED_WITH_COLUMN.matcher(sql).matches()) {
                    compared.add(slot.parameter().name());
                }
            }
            sql.append(part instanceof String text ? text : "?");
        }
        Set<String> binary = new HashSet<>(compared);
        try (PreparedStatement statement = session.connection().prepareStatement(sql.toString())) {
            ParameterMetaData parameters = statement.getParameterMetaData();
            for (int i = 0; i < names.size(); i++) {
                if (BINARY_TYPES.contains(parameters.getParameterType(i + 1))) {
                    binary.add(names.get(i));
                }
            }
        } catch (SQLException unknown) {
            if (String.valueOf(unknown.getSQLState()).startsWith("42")) {
                throw session.dialect().failure("The SQL failed", unknown);
            }
            LOG.debug("The driver does not know the types of the parameters (SQLState {})", unknown.getSQLState());
        }
        return binary;
    }
}
