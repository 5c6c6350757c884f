package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.write.buffer.BufferedRow;
import java.sql.SQLException;

/** A row that cannot be written, and the reason. Throwing it ends the current {@link WriteAttempt}. */
final class RefusedRowException extends SQLException {
    private static final long serialVersionUID = 1L;

    final transient TargetTable target;
    final transient BufferedRow row;
    final SqlErrorKind errorKind;
    final Failure failure;

    RefusedRowException(TargetTable target, BufferedRow row, SqlErrorKind errorKind, Failure failure) {
        this.target = target;
        this.row = row;
        this.errorKind = errorKind;
        this.failure = failure;
    }
}
