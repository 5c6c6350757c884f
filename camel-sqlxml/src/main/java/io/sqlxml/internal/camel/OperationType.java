package io.sqlxml.internal.camel;

import io.sqlxml.BcpLayoutOptions;
import io.sqlxml.BcpQueryOptions;
import io.sqlxml.BcpRecordOptions;
import io.sqlxml.BcpTableOptions;
import io.sqlxml.CollationOptions;
import io.sqlxml.ConsumerOptions;
import io.sqlxml.ExplainOptions;
import io.sqlxml.LoadOptions;
import io.sqlxml.OutputOptions;
import io.sqlxml.RejectOptions;
import io.sqlxml.StoreOptions;
import io.sqlxml.ViewOptions;
import io.sqlxml.WriteOptions;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.Arrays;
import java.util.List;

/** The operations that a URI can name, each with the groups of options that it accepts. */
@SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
public enum OperationType {
    LOAD("load", WriteOptions.class, RejectOptions.class, LoadOptions.class),
    QUERY("query", OutputOptions.class, ConsumerOptions.class),
    VIEW("view", ViewOptions.class, OutputOptions.class, ConsumerOptions.class),
    BCP_IN(
            "bcpIn",
            BcpTableOptions.class,
            BcpRecordOptions.class,
            BcpLayoutOptions.class,
            WriteOptions.class,
            RejectOptions.class),
    BCP_OUT(
            "bcpOut",
            BcpTableOptions.class,
            BcpQueryOptions.class,
            BcpRecordOptions.class,
            BcpLayoutOptions.class,
            RejectOptions.class,
            ConsumerOptions.class),
    BCP_ROWS("bcpRows", BcpRecordOptions.class, RejectOptions.class),
    BCP_FORMAT("bcpFormat", BcpLayoutOptions.class),
    DEFINE("define"),
    STORE("store", StoreOptions.class),
    SELECT("select", OutputOptions.class, CollationOptions.class),
    EXPLAIN("explain", ExplainOptions.class, ViewOptions.class);

    private final String uriName;

    private final List<Class<?>> optionGroups;

    OperationType(String uriName, Class<?>... optionGroups) {
        this.uriName = uriName;

        this.optionGroups = List.of(optionGroups);
    }

    public static OperationType named(String uriName) {
        List<String> uriNames =
                Arrays.stream(values()).map(OperationType::toString).toList();
        if (!uriNames.contains(uriName)) {
            throw Failure.definition(
                    "There is no operation \"" + uriName + "\"." + SpellingSuggestions.didYouMean(uriName, uriNames)
                            + " Write sqlxml:OPERATION:TARGET with one of " + uriNames + ".");
        }
        return values()[uriNames.indexOf(uriName)];
    }

    public List<Class<?>> optionGroups() {
        return optionGroups;
    }

    public boolean canPoll() {
        return optionGroups.contains(ConsumerOptions.class);
    }

    @Override
    public String toString() {
        return uriName;
    }
}
