package io.sqlxml.internal.bcp;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TextReader;
import io.sqlxml.internal.value.BadValue;
import io.sqlxml.internal.value.Kind;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.xml.Markup;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes a value from one type to another, between a format file's column and the database's. */
final class Conversions {
    private Conversions() {}

    /** The value as one of that kind, or null for blank text. {@code from} is the type that it has been fitted to. */
    static @Nullable Object convert(Object value, ValueType from, Kind kind) {
        if (value instanceof String text) {
            return TextForms.parse(text, kind);
        }
        if (kind == Kind.TEXT || kind == Kind.XML || kind == Kind.OTHER) {
            return TextForms.print(value, from.bounds().scale());
        }
        if ((value instanceof byte[]) != (kind == Kind.BINARY)) {
            throw new BadValue(
                    kind.expected(), "Binary data converts only to and from text: correct the column's type.");
        }
        boolean whole = kind == Kind.INTEGER || kind == Kind.BOOLEAN;
        if (whole && value instanceof Number && !(value instanceof Long)) {
            BigDecimal number = (BigDecimal) requireNonNull(Values.convert(value, Kind.DECIMAL));
            return Values.convert(
                    kind == Kind.INTEGER ? number.setScale(0, RoundingMode.HALF_UP) : number.stripTrailingZeros(),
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
                    TextReader.readAll(Input.ofBytes(new ByteArrayInputStream(bytes), limits)));
            Markup.checkContent(markup, List.of(), limits);
            return markup;
        } catch (Failure failure) {
            if (!failure.isOfOneRecord()) {
                throw failure;
            }
            throw new BadValue("an XML document", Failure.sensitive(failure.getMessage()));
        }
    }

    /** As SQL Server casts xml to binary: UTF-16LE behind a byte order mark. */
    static byte[] documentBytes(String markup) {
        return TextCode.of(StandardCharsets.UTF_16LE).encode('\uFEFF' + Markup.withoutDeclaration(markup));
    }
}
