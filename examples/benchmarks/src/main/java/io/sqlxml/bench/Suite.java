package io.sqlxml.bench;

/** Races on one subject. The class {@code XSuite} is run by the name {@code x}. */
interface Suite {
    void run(Lab lab, Report report) throws Exception;
}
