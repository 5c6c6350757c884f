package io.sqlxml.internal.db.dml;

import java.util.ArrayList;
import java.util.List;

/** Cuts a list of rows into the parts that go into one statement each. */
public final class ListSlices {
    private ListSlices() {}

    /** Consecutive views of the list, each of that size except the last. */
    public static <T> List<List<T>> of(List<T> all, int size) {
        List<List<T>> slices = new ArrayList<>();
        for (int start = 0; start < all.size(); start += size) {
            slices.add(all.subList(start, Math.min(all.size(), start + size)));
        }
        return slices;
    }
}
