package io.sqlxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** The operations of the URI, each with the groups of options that it takes and the way to compile it. */
@SuppressWarnings("ImmutableEnumChecker") // Constructor references and List.of are immutable.
enum OperationType {
    LOAD("load", LoadOperation::new, WriteOptions.class, RejectOptions.class, LoadOptions.class),
    QUERY("query", QueryOperation::new, OutputOptions.class, ConsumerOptions.class),
    VIEW("view", ViewOperation::new, ViewOptions.class, OutputOptions.class, ConsumerOptions.class),
    BCP_IN(
            "bcpIn",
            BcpInOperation::new,
            BcpTableOptions.class,
            BcpRecordOptions.class,
            BcpLayoutOptions.class,
            WriteOptions.class,
            RejectOptions.class),
    BCP_OUT(
            "bcpOut",
            BcpOutOperation::new,
            BcpTableOptions.class,
            BcpQueryOptions.class,
            BcpRecordOptions.class,
            BcpLayoutOptions.class,
            RejectOptions.class,
            ConsumerOptions.class),
    BCP_ROWS("bcpRows", BcpRowsOperation::new, BcpRecordOptions.class, RejectOptions.class),
    BCP_FORMAT("bcpFormat", BcpFormatOperation::new, BcpLayoutOptions.class),
    DEFINE("define", DefineOperation::new),
    STORE("store", StoreOperation::new, StoreOptions.class),
    SELECT("select", SelectOperation::new, OutputOptions.class),
    EXPLAIN("explain", ExplainOperation::new, ExplainOptions.class, ViewOptions.class);

    private final String word;
    private final Function<SqlXmlEndpoint, Operation> compiler;
    private final List<Class<?>> optionGroups;

    OperationType(String word, Function<SqlXmlEndpoint, Operation> compiler, Class<?>... optionGroups) {
        this.word = word;
        this.compiler = compiler;
        this.optionGroups = List.of(optionGroups);
    }

    static OperationType named(String word) {
        List<String> words =
                Arrays.stream(values()).map(OperationType::toString).toList();
        if (!words.contains(word)) {
            throw Failure.definition(
                    "There is no operation \"" + word + "\"." + SpellingSuggestions.didYouMean(word, words)
                            + " Write sqlxml:OPERATION:TARGET with one of " + words + ".");
        }
        return values()[words.indexOf(word)];
    }

    Operation compile(SqlXmlEndpoint endpoint) {
        return compiler.apply(endpoint);
    }

    List<Class<?>> optionGroups() {
        return optionGroups;
    }

    boolean canPoll() {
        return optionGroups.contains(ConsumerOptions.class);
    }

    @Override
    public String toString() {
        return word;
    }
}
