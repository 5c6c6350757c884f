package io.sqlxml.cases;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.Rig;
import java.math.BigDecimal;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Compares rows with their written form, in which values count and their spelling does not. */
final class RowMatcher {
    private static final String BETWEEN = " | ";
    private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|([trn0\\\\]))");

    private RowMatcher() {}

    static String decode(String escaped) {
        return ESCAPE.matcher(escaped)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        escape.group(1) != null
                                ? Character.toString(HexFormat.fromHexDigits(escape.group(1)))
                                : escape.group().translateEscapes()));
    }

    static List<List<Object>> query(Rig rig, String query) throws SQLException {
        List<List<Object>> rows = new ArrayList<>();
        try (Connection connection = rig.dataSource.getConnection();
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(rig.spell(query))) {
            while (result.next()) {
                List<Object> row = new ArrayList<>();
                while (row.size() < result.getMetaData().getColumnCount()) {
                    row.add(value(result, row.size() + 1));
                }
                rows.add(row);
            }
        }
        return rows;
    }

    private static Object value(ResultSet row, int column) throws SQLException {
        Object value = row.getObject(column);
        if (value instanceof java.sql.Timestamp) {
            return row.getObject(column, LocalDateTime.class);
        } else if (value instanceof java.sql.Time) {
            return row.getObject(column, LocalTime.class);
        } else if (value instanceof Clob || value instanceof java.sql.SQLXML) {
            return row.getString(column);
        } else if (value instanceof Blob) {
            return row.getBytes(column);
        }
        boolean padded = row.getMetaData().getColumnType(column) == Types.CHAR;
        return padded && value instanceof String text ? text.stripTrailing() : value;
    }

    static void assertMaps(List<Map<?, ?>> maps, List<String> expected) {
        assertThat(maps)
                .as("the rows of the body")
                .isNotNull()
                .allSatisfy(map -> assertThat(
                                map.keySet().stream().map(String::valueOf).collect(Collectors.joining(BETWEEN)))
                        .isEqualTo(expected.get(0)));
        assertRows(
                maps.stream()
                        .<List<Object>>map(map -> new ArrayList<>(map.values()))
                        .toList(),
                expected.subList(1, expected.size()));
    }

    /** A value that means what was expected is shown as it was expected, so that only real differences remain. */
    static void assertRows(List<List<Object>> rows, List<String> expected) {
        List<String> shown = new ArrayList<>();
        for (List<Object> row : rows) {
            String line = shown.size() < expected.size() ? expected.get(shown.size()) : "";
            String[] cells = line.split(Pattern.quote(BETWEEN), -1);
            shown.add(IntStream.range(0, row.size())
                    .mapToObj(i -> i < cells.length && means(cells[i], row.get(i)) ? cells[i] : mismatch(row.get(i)))
                    .collect(Collectors.joining(BETWEEN)));
        }
        assertThat(shown).isEqualTo(expected);
    }

    private static String mismatch(Object value) {
        return "\u00ab" + (value == null ? "NULL" : text(value)) + "\u00bb";
    }

    private static String text(Object value) {
        if (value instanceof byte[] bytes) {
            return "0x" + HexFormat.of().withUpperCase().formatHex(bytes);
        }
        return value instanceof Boolean truth ? (truth ? "1" : "0") : value.toString();
    }

    private static boolean means(String cell, Object value) {
        if (value == null || cell.equals("NULL")) {
            return value == null && cell.equals("NULL");
        }
        String expected = cell.equals("''") ? "" : decode(cell);
        try {
            return expected.equals(text(value)) || hasSameValue(expected, value);
        } catch (IllegalArgumentException | DateTimeException notOfThatType) {
            return false;
        }
    }

    private static boolean hasSameValue(String expected, Object value) {
        if (value instanceof Float) {
            return value.equals(Float.valueOf(expected));
        } else if (value instanceof Number) {
            return new BigDecimal(value.toString()).compareTo(new BigDecimal(expected)) == 0;
        } else if (value instanceof LocalDateTime) {
            return value.equals(LocalDateTime.parse(expected));
        } else if (value instanceof OffsetDateTime) {
            return value.equals(OffsetDateTime.parse(expected));
        } else if (value instanceof LocalTime) {
            return value.equals(LocalTime.parse(expected));
        } else if (value instanceof UUID || value instanceof byte[]) {
            return text(value).equalsIgnoreCase(expected);
        }
        return expected.startsWith("<") && CanonicalXml.of(text(value)).equals(CanonicalXml.of(expected));
    }
}
