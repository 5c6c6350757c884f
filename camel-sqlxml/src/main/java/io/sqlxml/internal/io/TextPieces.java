package io.sqlxml.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Long text that is gathered in pieces. Joining them takes twice the text's size, while a builder that doubles takes up
 * to six times as much.
 */
public final class TextPieces {
    /** The length above which text is worth handling in pieces, and the length of a piece. */
    public static final int PIECE = 32 << 10;

    private final List<String> pieces = new ArrayList<>();
    private int length;

    /** Cuts text into pieces, one at a time, and never between the halves of a surrogate pair. */
    public static Stream<String> split(String text) {
        return IntStream.range(0, (text.length() + PIECE - 1) / PIECE)
                .mapToObj(i -> text.substring(boundary(text, i), boundary(text, i + 1)));
    }

    private static int boundary(String text, int piece) {
        int at = (int) Math.min((long) piece * PIECE, text.length());
        return at > 0 && at < text.length() && Character.isLowSurrogate(text.charAt(at)) ? at - 1 : at;
    }

    public void add(String piece) {
        pieces.add(piece);
        length += piece.length();
    }

    public int length() {
        return length;
    }

    /** Returns the whole text, and forgets the pieces. */
    public String take() {
        String text = pieces.size() == 1 ? pieces.get(0) : String.join("", pieces);
        clear();
        return text;
    }

    public void clear() {
        pieces.clear();
        length = 0;
    }
}
