package io.sqlxml.internal.bcp;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.DecodingReader;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.xml.Markup;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a value from one type to another, between a format file's column and the database's. */
final class BcpConversions {
    private BcpConversions() {}

    /** The value as one of that kind, or null for blank text. {@code from} is the type that it has been fitted to. */
    static @Nullable Object convert(Object value, BcpColumnType from, ValueKind kind) {
        if (value instanceof String text) {
            return CharacterValues.parse(text, kind);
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

    /** Whether the first character, in whatever encoding, opens a tag. */
    static boolean looksLikeXml(byte[] bytes) {
        for (byte b : bytes) {
            if (b > ' ') {
                return b == '<';
            }
        }
        return false;
    }

    /** The markup of a document in the encoding that it marks or declares. */
    static String document(byte[] bytes, Limits limits) {
        try {
            String markup = Markup.withoutDeclaration(
                    DecodingReader.readAll(Input.ofBytes(new ByteArrayInputStream(bytes), limits)));
            Markup.checkContent(markup, List.of(), limits);
            return markup;
        } catch (Failure failure) {
            if (!failure.isOfOneRecord()) {
                throw failure;
            }
            throw new BadValueException("an XML document", Failure.sensitive(failure.getMessage()));
        }
    }

    /** As SQL Server casts xml to binary: UTF-16LE behind a byte order mark. */
    static byte[] documentBytes(String markup) {
        return FieldEncoding.of(StandardCharsets.UTF_16LE).encode('\uFEFF' + Markup.withoutDeclaration(markup));
    }
}
