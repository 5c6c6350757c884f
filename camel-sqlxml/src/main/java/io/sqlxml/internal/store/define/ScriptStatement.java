package io.sqlxml.internal.store.define;

import io.sqlxml.internal.error.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The text of one statement of a script, and the line on which it starts. It may be T-SQL or the database's own SQL.
 */
record ScriptStatement(String text, int line) {
    private static final Pattern GO = Pattern.compile("(?im)^[ \\t]*+GO[ \\t]*+;?[ \\t]*+(?:--.*+)?$");
    private static final Pattern DOLLARS = Pattern.compile("(?<![\\w$])\\$(?:[A-Za-z_]\\w*+)?\\$");

    /** Splits a script at each {@code ;} and {@code GO} line outside strings, quoted names and comments. */
    static List<ScriptStatement> split(String script) {
        List<ScriptStatement> statements = new ArrayList<>();
        Matcher go = GO.matcher(script).useAnchoringBounds(false).useTransparentBounds(true);
        Matcher dollars = DOLLARS.matcher(script).useTransparentBounds(true);
        int start = -1;
        int startLine = 0;
        int line = 1;
        for (int at = 0, next; at <= script.length(); at = next) {
            boolean goLine =
                    at < script.length() && go.region(at, script.length()).lookingAt();
            if (at == script.length() || goLine || script.charAt(at) == ';') {
                if (start >= 0) {
                    statements.add(
                            new ScriptStatement(script.substring(start, at).strip(), startLine));
                }
                start = -1;
                next = goLine ? go.end() : at + 1;
                continue;
            }
            char c = script.charAt(at);
            next = afterComment(script, at);
            if (next == at) {
                String opener = c == '$' && dollars.region(at, script.length()).lookingAt()
                        ? dollars.group()
                        : "'\"`[".indexOf(c) >= 0 ? String.valueOf(c) : "";
                next = opener.isEmpty() ? at + 1 : after(script, opener.replace('[', ']'), at + opener.length());
                if (start < 0 && !Character.isWhitespace(c) && !Character.isSpaceChar(c) && c != '\uFEFF') {
                    start = at;
                    startLine = line;
                }
            }
            if (next < 0) {
                throw Failure.definition("A string, name or comment of the script is never closed. Close it.")
                        .atLine(line);
            }
            for (int i = at; i < next; i++) {
                line += script.charAt(i) == '\n' ? 1 : 0;
            }
        }
        return statements;
    }

    private static int after(String script, String closer, int from) {
        int at = script.indexOf(closer, from);
        return at < 0 ? -1 : at + closer.length();
    }

    /**
     * Returns the offset after the comment that starts here, {@code start} if none does, or -1 if it is never closed.
     */
    private static int afterComment(String script, int start) {
        int at = start;
        if (script.startsWith("--", at)) {
            while (at < script.length() && script.charAt(at) != '\n' && script.charAt(at) != '\r') {
                at++;
            }
        } else if (script.startsWith("/*", at)) {
            int open = 0;
            do {
                int change = script.startsWith("/*", at) ? 1 : script.startsWith("*/", at) ? -1 : 0;
                open += change;
                at += change == 0 ? 1 : 2;
            } while (open > 0 && at < script.length());
            return open > 0 ? -1 : at;
        }
        return at;
    }
}
