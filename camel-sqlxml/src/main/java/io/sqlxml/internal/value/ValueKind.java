package io.sqlxml.internal.value;

/** The families of column types. Each names the one Java class of its values. */
public enum ValueKind {
    /** String. */
    TEXT("text"),
    /** String, holding markup. */
    XML("XML"),
    /** Long; BigDecimal above the range of a long, which only an unsigned BIGINT reaches. */
    INTEGER("an integer"),
    /** BigDecimal. */
    DECIMAL("a decimal number"),
    /** Float. */
    REAL("a number"),
    /** Double. */
    DOUBLE("a number"),
    /** Boolean. */
    BOOLEAN("true, false, 1 or 0"),
    /** LocalDate. */
    DATE("a date such as 2020-01-31"),
    /** LocalTime. */
    TIME("a time such as 10:00:00"),
    /** OffsetTime. */
    TIME_TZ("a time such as 10:00:00+01:00"),
    /** LocalDateTime. */
    TIMESTAMP("a timestamp such as 2020-01-31T10:00:00"),
    /** OffsetDateTime. */
    TIMESTAMP_TZ("a timestamp such as 2020-01-31T10:00:00+01:00"),
    /** java.util.UUID. */
    UUID("a UUID"),
    /** byte[]. */
    BINARY("binary data"),
    /** String, which the database converts itself: JSON, enums, arrays, addresses. */
    OTHER("text");

    private final String expected;

    ValueKind(String expected) {
        this.expected = expected;
    }

    /** What such a column needs, for messages. */
    public String expected() {
        return expected;
    }
}
