package io.sqlxml.bench;

/** The comparisons on one subject. The class {@code XSuite} is run by the name {@code x}. */
interface Suite {
    void run(BenchmarkEnvironment environment, Report report) throws Exception;
}
