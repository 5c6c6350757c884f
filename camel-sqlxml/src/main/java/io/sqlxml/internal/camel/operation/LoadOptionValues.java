package io.sqlxml.internal.camel.operation;

import io.sqlxml.LoadOptions;
import io.sqlxml.OutputOptions;
import io.sqlxml.WriteOptions;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.load.LateKeys;
import io.sqlxml.internal.load.LoadSettings;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.xml.DtdEntities;
import io.sqlxml.internal.xml.ParseSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks the values of the options for reading XML, and turns them into the engine's settings. */
final class LoadOptionValues {
    private LoadOptionValues() {}

    static LoadSettings settings(
            LoadOptions options, OutputOptions output, WriteOptions write, OperationContext context) {
        return new LoadSettings(
                !Boolean.FALSE.equals(write.getKeepIdentity()),
                options.isSchemaGen(),
                options.isSgDropTables(),
                options.isSgUseId(),
                options.isValidate(),
                LateKeys.named(options.getLateKeys()),
                DatePatterns.of(options.getDatePatterns()),
                Set.copyOf(split(options.getNullValues())),
                isSecond("undescribed", options.getUndescribed(), "drop", "fail"),
                parsing(options, output, context),
                List.copyOf(options.getSet().keySet()));
    }

    static ParseSettings parsing(LoadOptions options, OutputOptions output, OperationContext context) {
        List<String> dtds = split(options.getDtd());
        return new ParseSettings(
                dtds.isEmpty() ? DtdEntities.NONE : DtdEntities.ofFiles(dtds, context.resources(), context.limits()),
                isSecond("illegalCharacters", output.getIllegalCharacters(), "fail", "replace"));
    }

    private static boolean isSecond(String option, String value, String first, String second) {
        if (!value.equalsIgnoreCase(first) && !value.equalsIgnoreCase(second)) {
            throw Failure.definition(
                    "The option " + option + " cannot be " + value + " here. Give " + first + " or " + second + ".");
        }
        return value.equalsIgnoreCase(second);
    }

    private static List<String> split(@Nullable String list) {
        return list == null
                ? List.of()
                : Arrays.stream(list.split(";", -1))
                        .map(String::strip)
                        .filter(item -> !item.isEmpty())
                        .toList();
    }
}
