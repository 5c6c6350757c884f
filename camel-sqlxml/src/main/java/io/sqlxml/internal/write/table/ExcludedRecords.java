package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.io.PagedLongArray;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.write.reject.RejectedRecords;
import java.util.BitSet;

/**
 * The held-back records in which the database has refused a row, and which later attempts therefore leave out.
 * Duplicate keys are handled last, because a clash may vanish once the other bad records are left out.
 */
final class ExcludedRecords implements WriteAttempt.Policy, AutoCloseable {
    /**
     * For each record: twice the number of the attempt that last refused it, plus one if the only reason was a
     * duplicate key.
     */
    private final PagedLongArray marks;

    private final long firstRecord;
    private final RejectedRecords rejects;
    private final BitSet attemptsOfDuplicates = new BitSet();
    private int attempt = 1;
    private long badRecords;
    private boolean foundBad;
    private boolean foundDuplicate;

    ExcludedRecords(long firstRecord, RejectedRecords rejects, TempFolder folder) {
        this.marks = new PagedLongArray(folder);
        this.firstRecord = firstRecord;
        this.rejects = rejects;
    }

    @Override
    public boolean excludes(long record) {
        int mark = excludesAny() ? (int) marks.get(record - firstRecord) : 0;
        return mark > 0 && mark / 2 < attempt && (mark % 2 == 0 || attemptsOfDuplicates.get(mark / 2));
    }

    @Override
    public void refused(RefusedRowException refused) throws RefusedRowException {
        long index = refused.row.record - firstRecord;
        if (marks.get(index) == 2L * attempt) {
            return;
        }
        boolean duplicate = refused.errorKind == SqlErrorKind.DUPLICATE_KEY;
        marks.set(index, 2L * attempt + (duplicate ? 1 : 0));
        foundDuplicate |= duplicate;
        foundBad |= !duplicate;
        if (!duplicate && !rejects.haveRoomFor(++badRecords)) {
            throw refused;
        }
    }

    @Override
    public boolean isClean() {
        return !foundBad && !foundDuplicate;
    }

    /** Excludes the records that this attempt refused from the next one. Returns false if there were none. */
    boolean excludeRefused() {
        if (isClean()) {
            return false;
        }
        attemptsOfDuplicates.set(attempt++, !foundBad);
        foundBad = false;
        foundDuplicate = false;
        return true;
    }

    @Override
    public boolean excludesAny() {
        return attempt > 1;
    }

    @Override
    public void close() {
        marks.close();
    }
}
