package io.sqlxml.internal.view;

import java.util.ArrayList;
import java.util.List;

/** Concatenates lists, such as the tables, conditions or columns from which a view's SQL is put together. */
final class Lists {
    private Lists() {}

    static <T> List<T> concat(List<T> first, List<T> second) {
        List<T> all = new ArrayList<>(first);
        all.addAll(second);
        return all;
    }
}
