package io.sqlxml.internal.error;

import java.sql.SQLException;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The engine's exception, with its kind and its place in the input as fields. User data in the message is marked by
 * {@link #quote} or {@link #sensitive}, so that {@code showValues=false} can withhold it.
 */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final char OPEN = '\uFFF9';
    private static final char CLOSE = '\uFFFB';
    private static final Pattern MARKED = Pattern.compile(OPEN + "([^" + CLOSE + "]*)" + CLOSE);
    private static final int LONGEST_VALUE = 120;
    private static final int LONGEST_REPORT = 1000;
    private static final int MAX_CAUSES = 20;

    /** The source of the failure, which tells whether a retry can help. */
    public enum Kind {
        /** The mapping, query, format or an option. */
        DEFINITION,
        /** The input, including a row that violates a constraint. */
        DATA,
        /** Anything else that the database does. */
        DATABASE,
        /** The environment: a body that cannot be read, a full disk, a stopped route. */
        ENVIRONMENT
    }

    private final Kind kind;
    private final String text;
    private boolean fatal;
    private @Nullable String entry;
    private long line;
    private @Nullable String path;
    private @Nullable String table;
    private @Nullable String column;

    private Failure(Kind kind, String text) {
        this.kind = kind;
        this.text = text;
    }

    public static Failure definition(String text) {
        return new Failure(Kind.DEFINITION, text);
    }

    public static Failure data(String text) {
        return new Failure(Kind.DATA, text);
    }

    public static Failure database(String text) {
        return new Failure(Kind.DATABASE, text);
    }

    public static Failure environment(String text) {
        return new Failure(Kind.ENVIRONMENT, text);
    }

    /** A value from the user's data, for a message: quoted, shortened, and withheld on request. */
    public static String quote(@Nullable Object value) {
        return sensitive('"' + shorten(String.valueOf(value), LONGEST_VALUE) + '"');
    }

    /** Text that may repeat the user's data, such as a driver's or validator's message: withheld on request. */
    public static String sensitive(@Nullable String report) {
        return OPEN
                + shorten(String.valueOf(report), LONGEST_REPORT)
                        .replace(OPEN, '?')
                        .replace(CLOSE, '?')
                + CLOSE;
    }

    private static String shorten(String text, int longest) {
        if (text.length() <= longest) {
            return text;
        }
        return text.substring(0, Character.isLowSurrogate(text.charAt(longest)) ? longest - 1 : longest) + "...";
    }

    /** Sets the line, which opens the message. Like the other setters, it keeps a value that is already set. */
    public Failure atLine(long number) {
        line = line > 0 ? line : number;
        return this;
    }

    /** Sets the file of a zip archive that the line belongs to. */
    public Failure inEntry(@Nullable String name) {
        entry = entry != null ? entry : name;
        return this;
    }

    /** Sets the path of the node, which follows the line in the message. */
    public Failure atPath(@Nullable String nodePath) {
        path = path != null ? path : nodePath;
        return this;
    }

    /** Sets the field only: the text has to name the table itself. */
    public Failure inTable(@Nullable String name) {
        table = table != null ? table : name;
        return this;
    }

    /** Sets the field only: the text has to name the column itself. */
    public Failure inColumn(@Nullable String name) {
        column = column != null ? column : name;
        return this;
    }

    public Failure causedBy(@Nullable Throwable cause) {
        if (cause != null && getCause() == null) {
            initCause(cause);
        }
        return this;
    }

    /** Marks a data failure that ends the whole load, whatever {@code maxErrors} says. */
    public Failure fatal() {
        fatal = true;
        return this;
    }

    /** Whether the failure concerns a single record, which {@code maxErrors} may reject. */
    public boolean isRejectable() {
        return kind == Kind.DATA && !fatal;
    }

    /** The same failure, with words before and after its text. */
    public Failure withText(String before, String after) {
        Failure copy = new Failure(kind, before + text + after);
        copy.fatal = fatal;
        return copy.inEntry(entry)
                .atLine(line)
                .atPath(path)
                .inTable(table)
                .inColumn(column)
                .causedBy(getCause());
    }

    /** The same failure, with a sentence which says that it exceeds the option {@code maxErrors}. */
    public Failure beyondMaxErrors(long maxErrors) {
        return withText("", " That is one more bad record than maxErrors=" + maxErrors + " allows.");
    }

    public Kind kind() {
        return kind;
    }

    /** From 1, or 0 where there is none. */
    public long line() {
        return line;
    }

    public @Nullable String path() {
        return path;
    }

    public @Nullable String table() {
        return table;
    }

    public @Nullable String column() {
        return column;
    }

    /** The message, with or without the user's data, and never with a password. */
    public String message(boolean showValues) {
        return PasswordMasker.mask(MARKED.matcher(markedMessage()).replaceAll(showValues ? "$1" : "(withheld)"));
    }

    /** The message with the user's data still marked, from which an equal failure can be made later. */
    public String markedMessage() {
        StringJoiner place = new StringJoiner(", ", "At ", ": ").setEmptyValue("");
        if (line > 0) {
            place.add("line " + line + (entry == null ? "" : " of " + entry));
        } else if (entry != null) {
            place.add(entry);
        }
        if (path != null) {
            place.add(path);
        }
        return place + text;
    }

    /**
     * The cause, if it may be shown. If its message may hold withheld data or a password, this returns a substitute that
     * has only its class name, SQLState and stack trace.
     */
    public @Nullable Throwable cause(boolean showValues) {
        Throwable cause = getCause();
        if (cause == null || (showValues && !showsPassword(cause))) {
            return cause;
        }
        String withheld = cause.getClass().getName() + " (message withheld)";
        Throwable substitute = cause instanceof SQLException sql
                ? new SQLException(withheld, sql.getSQLState(), sql.getErrorCode())
                : new Exception(withheld);
        substitute.setStackTrace(cause.getStackTrace());
        return substitute;
    }

    private static boolean showsPassword(Throwable first) {
        return Stream.iterate(first, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSES)
                .map(Throwable::toString)
                .anyMatch(message -> !PasswordMasker.mask(message).equals(message));
    }

    @Override
    public String getMessage() {
        return message(true);
    }
}
