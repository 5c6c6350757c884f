package io.sqlxml.internal.bcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Maps SQL Server's collation names, and the values of the {@code codePage} option, to Java charsets. */
public final class CodePages {
    private static final Pattern NUMBERED = Pattern.compile("_cp(\\d{1,5})_");

    private record Rule(Pattern start, int page) {
        Rule(String start, int page) {
            this(Pattern.compile(start), page);
        }
    }

    private static final List<Rule> RULES = List.of(
            new Rule(
                    "albanian|bosnian_latin|croatian|czech|hungarian|polish|romanian|serbian_latin|slovak|slovenian",
                    1250),
            new Rule("cyrillic|ukrainian|kazakh|macedonian|tatar|bashkir|yakut|.*_cyrillic", 1251),
            new Rule("greek", 1253),
            new Rule("turkish|azeri|uzbek", 1254),
            new Rule("hebrew", 1255),
            new Rule("arabic|persian|urdu", 1256),
            new Rule("estonian|latvian|lithuanian", 1257),
            new Rule("vietnamese", 1258),
            new Rule("thai", 874),
            new Rule("japanese", 932),
            new Rule("korean", 949),
            new Rule("chinese_prc|chinese_simplified", 936),
            new Rule("chinese", 950));

    private CodePages() {}

    /**
     * Returns the charset for the {@code codePage} option: a code page number, ACP, OEM or the name of a Java charset.
     */
    public static Charset named(String name) {
        try {
            Charset charset = switch (name.toUpperCase(Locale.ROOT)) {
                case "ACP" -> numbered(1252);
                case "OEM" -> numbered(437);
                default -> name.matches("\\d{1,5}") ? numbered(Integer.parseInt(name)) : Charset.forName(name);
            };
            // These would write a byte order mark into every field.
            if (charset.equals(StandardCharsets.UTF_16) || charset.name().equals("x-UTF-16LE-BOM")) {
                return StandardCharsets.UTF_16LE;
            }
            // ISO 2022 encodings have shift states, so a terminator could not be found without decoding everything
            // before it.
            if (charset.canEncode() && !charset.name().contains("2022")) {
                return charset;
            }
        } catch (IllegalArgumentException e) {
            throw unusable(name).causedBy(e);
        }
        throw unusable(name);
    }

    private static Failure unusable(String name) {
        return Failure.definition("The option codePage cannot be " + name
                + ". Give a number such as 1252 or 65001, ACP, OEM, or the name of a Java charset.");
    }

    static Charset ofCollation(String collation, Charset otherwise) {
        String name = collation.strip().toLowerCase(Locale.ROOT);
        if (name.isEmpty() || name.equals("raw")) {
            return otherwise;
        }
        if (name.contains("_utf8")) {
            return UTF_8;
        }
        Matcher number = NUMBERED.matcher(name);
        int page = number.find()
                ? Integer.parseInt(number.group(1))
                : RULES.stream()
                        .filter(rule -> rule.start.matcher(name).lookingAt())
                        .mapToInt(Rule::page)
                        .findFirst()
                        .orElse(1252);
        try {
            return numbered(page == 1 ? 1252 : page);
        } catch (IllegalArgumentException e) {
            throw Failure.definition(
                    "The COLLATION " + collation + " names the unknown code page " + page + ". Correct it.");
        }
    }

    private static Charset numbered(int page) {
        return Charset.forName(
                switch (page) {
                    case 65001 -> "UTF-8";
                    case 1200 -> "UTF-16LE";
                    case 1201 -> "UTF-16BE";
                    case 20127 -> "US-ASCII";
                    case 20866 -> "KOI8-R";
                    case 54936 -> "GB18030";
                    case 874, 932, 936, 949, 950 -> "MS" + page;
                    default ->
                        page >= 1250 && page <= 1258
                                ? "windows-" + page
                                : page > 28590 && page <= 28605
                                        ? "ISO-8859-" + (page - 28590)
                                        : (page < 100 ? "IBM0" : "IBM") + page;
                });
    }
}
