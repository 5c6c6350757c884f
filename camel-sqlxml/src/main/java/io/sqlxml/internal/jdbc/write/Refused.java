package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Refusal;
import java.sql.SQLException;

/** A row that cannot be written, with the reason. As an exception it ends a pass. */
final class Refused extends SQLException {
    private static final long serialVersionUID = 1L;

    final transient Target target;
    final transient Row row;
    final Refusal refusal;
    final Failure failure;

    Refused(Target target, Row row, Refusal refusal, Failure failure) {
        this.target = target;
        this.row = row;
        this.refusal = refusal;
        this.failure = failure;
    }
}
