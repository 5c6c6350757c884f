package io.sqlxml.internal.write.plan;

/** Lets the reader of a small load make sure of its cached plan. If a table has changed, a check restarts the load. */
public interface PlanCheck {
    /** For a plan that is just being made. */
    PlanCheck CURRENT = new PlanCheck() {
        @Override
        public boolean areTypesChecked() {
            return true;
        }

        @Override
        public void checkTypes() {}

        @Override
        public void checkTables() {}
    };

    /** Whether the column types are known to be current, so that {@link #checkTypes} has nothing to do. */
    boolean areTypesChecked();

    /** Compares the column types, in one statement. It comes before a value is stored in another form than it came in. */
    void checkTypes();

    /** Compares all that the catalog says of the tables. It comes before a value is rejected. */
    void checkTables();
}
