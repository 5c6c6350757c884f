package io.sqlxml.internal.xml;

import com.ctc.wstx.util.SymbolTable;
import org.jspecify.annotations.Nullable;

/**
 * A cache of names with a fixed size, in place of Woodstox's table, which keeps every name of a document. The parser
 * compares names by identity, so they are interned. Threads may share it, since a lost entry is only a miss.
 */
final class BoundedSymbolTable extends SymbolTable {
    private static final int SLOTS = 1 << 13;
    private static final int LONGEST_CACHED = 200;

    private final @Nullable String[] names = new String[SLOTS];

    BoundedSymbolTable() {
        super(true, 4);
    }

    @Override
    public String findSymbol(char[] buffer, int start, int length, int hash) {
        // Each name has two slots, so that two frequent names with the same slot do not keep evicting each other.
        int slot = (hash ^ (hash >>> 13)) & (SLOTS - 1);
        String first = names[slot];
        if (first != null && matches(first, buffer, start, length)) {
            return first;
        }
        String second = names[slot ^ 1];
        if (second != null && matches(second, buffer, start, length)) {
            return second;
        }
        String name = new String(buffer, start, length).intern();
        if (length <= LONGEST_CACHED) {
            names[slot ^ 1] = first != null ? first : second;
            names[slot] = name;
        }
        return name;
    }

    @Override
    public String findSymbol(String name) {
        return name.intern();
    }

    private static boolean matches(String name, char[] buffer, int start, int length) {
        if (name.length() != length) {
            return false;
        }
        for (int i = 0; i < length; i++) {
            if (name.charAt(i) != buffer[start + i]) {
                return false;
            }
        }
        return true;
    }
}
