package io.sqlxml.internal.bcp;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.DecodingReader;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.xml.Markup;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Converts values between the type of a format file's column and that of the database's column, in both directions. */
final class BcpConversions {
    private BcpConversions() {}

    /**
     * Converts a value to the given kind; blank text may become null. {@code from} is the type to which the value has
     * already been fitted.
     */
    static @Nullable Object convert(Object value, BcpColumnType from, ValueKind kind) {
        if (value instanceof String text) {
            return CharacterValues.parse(text, kind, DatePatterns.NONE);
        }
        if (kind == ValueKind.TEXT || kind == ValueKind.XML || kind == ValueKind.OTHER) {
            return CharacterValues.print(value, from.bounds().scale());
        }
        if ((value instanceof byte[]) != (kind == ValueKind.BINARY)) {
            throw new BadValueException(
                    kind.expected(), "Binary data converts only to and from text: correct the column's type.");
        }
        boolean whole = kind == ValueKind.INTEGER || kind == ValueKind.BOOLEAN;
        if (whole && value instanceof Number && !(value instanceof Long)) {
            BigDecimal number = (BigDecimal) requireNonNull(Values.convert(value, ValueKind.DECIMAL));
            return Values.convert(
                    kind == ValueKind.INTEGER ? number.setScale(0, RoundingMode.HALF_UP) : number.stripTrailingZeros(),
                    kind);
        }
        return Values.convert(value, kind);
    }

    /**
     * Decodes and checks an XML document, using its byte order mark or declared encoding, and drops its XML
     * declaration.
     */
    static String document(byte[] bytes, Limits limits) {
        try {
            String markup = Markup.withoutDeclaration(
                    DecodingReader.readAll(Input.ofBytes(new ByteArrayInputStream(bytes), limits)));
            Markup.checkContent(markup, List.of(), limits);
            return markup;
        } catch (Failure failure) {
            if (!failure.isRejectable()) {
                throw failure;
            }
            throw new BadValueException("an XML document", Failure.sensitive(failure.getMessage()));
        }
    }

    /** Encodes a document as SQL Server does when it casts xml to binary: in UTF-16LE with a byte order mark. */
    static byte[] documentBytes(String markup) {
        return FieldEncoding.of(StandardCharsets.UTF_16LE).encode('\uFEFF' + Markup.withoutDeclaration(markup));
    }
}
