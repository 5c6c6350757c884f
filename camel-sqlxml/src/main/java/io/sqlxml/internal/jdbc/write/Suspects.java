package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.io.LongTable;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.jdbc.Refusal;
import java.util.BitSet;

/**
 * The units that passes over held-back rows have found bad. A duplicate is set aside only when a pass finds nothing else,
 * since the row that it clashed with may belong to a unit that has to go.
 */
final class Suspects implements Pass.Policy, AutoCloseable {
    /** For each unit twice the number of the pass that last refused it, plus one if that was only for a duplicate. */
    private final LongTable marks;

    private final long firstUnit;
    private final Rejects rejects;
    private final BitSet passesOfDuplicates = new BitSet();
    private int pass = 1;
    private long badUnits;
    private boolean foundBad;
    private boolean foundDuplicate;

    Suspects(long firstUnit, Rejects rejects, TempFolder folder) {
        this.marks = new LongTable(folder);
        this.firstUnit = firstUnit;
        this.rejects = rejects;
    }

    @Override
    public boolean leavesOut(long unit) {
        int mark = leavesOutAny() ? (int) marks.get(unit - firstUnit) : 0;
        return mark > 0 && mark / 2 < pass && (mark % 2 == 0 || passesOfDuplicates.get(mark / 2));
    }

    @Override
    public void refused(Refused refused) throws Refused {
        long index = refused.row.unit - firstUnit;
        if (marks.get(index) == 2L * pass) {
            return;
        }
        boolean duplicate = refused.refusal == Refusal.DUPLICATE_KEY;
        marks.set(index, 2L * pass + (duplicate ? 1 : 0));
        foundDuplicate |= duplicate;
        foundBad |= !duplicate;
        if (!duplicate && !rejects.haveRoomFor(++badUnits)) {
            throw refused;
        }
    }

    @Override
    public boolean isClean() {
        return !foundBad && !foundDuplicate;
    }

    /** Leaves what this pass found out of the next one. False if it found nothing. */
    boolean setAside() {
        if (isClean()) {
            return false;
        }
        passesOfDuplicates.set(pass++, !foundBad);
        foundBad = false;
        foundDuplicate = false;
        return true;
    }

    @Override
    public boolean leavesOutAny() {
        return pass > 1;
    }

    @Override
    public void close() {
        marks.close();
    }
}
