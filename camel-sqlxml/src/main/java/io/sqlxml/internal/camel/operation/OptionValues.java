package io.sqlxml.internal.camel.operation;

import io.sqlxml.CommonOptions;
import io.sqlxml.LoadOptions;
import io.sqlxml.OutputOptions;
import io.sqlxml.RejectOptions;
import io.sqlxml.WriteOptions;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.OutputSettings;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.write.plan.WriteSettings;
import io.sqlxml.internal.xml.IllegalCharacters;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks the values of options, and turns them into the engine's settings. */
public final class OptionValues {
    private OptionValues() {}

    /** Returns the value, or fails with the option's name if it is below the minimum. */
    public static long atLeast(long minimum, String option, long value) {
        if (value < minimum) {
            throw Failure.definition(
                    "The option " + option + " cannot be " + value + ". Give " + minimum + " or more.");
        }
        return value;
    }

    static Limits limits(CommonOptions options) {
        return new Limits(
                (int) atLeast(1, "maxDepth", options.getMaxDepth()),
                (int) atLeast(1, "maxAttributes", options.getMaxAttributes()),
                (int) atLeast(1, "maxValueLength", options.getMaxValueLength()),
                (int) atLeast(0, "maxEntityExpansions", options.getMaxEntityExpansions()),
                atLeast(1, "maxInputBytes", options.getMaxInputBytes()),
                atLeast(0, "xqueryTimeout", options.getXqueryTimeout()));
    }

    static long maxErrors(RejectOptions options) {
        return atLeast(-1, "maxErrors", options.getMaxErrors());
    }

    /**
     * The settings of the row writer.
     *
     * @param xml the options of an XML load; null for a bcp data file, where a row that the database refuses always ends
     *     the load
     * @param tables the target tables, whose names are the default {@code loadScope}
     */
    static WriteSettings writeSettings(
            OperationContext context,
            WriteOptions options,
            RejectOptions rejects,
            @Nullable LoadOptions xml,
            List<TableName> tables) {
        String scope = tables.stream().map(TableName::key).sorted().collect(Collectors.joining(","));
        return new WriteSettings(
                options.isKeepNulls(),
                options.isCheckConstraints(),
                options.isTransaction(),
                options.isForceTableLock(),
                options.isNativeBulk(),
                xml != null && xml.isIgnoreDuplicateKeys(),
                xml != null && xml.isUpsert(),
                maxErrors(rejects),
                xml == null,
                atLeast(0, "commitEvery", options.getCommitEvery()),
                Objects.requireNonNullElse(options.getLoadScope(), scope),
                options.getErrorLogFile() == null ? null : Path.of(options.getErrorLogFile()),
                context.common().isShowValues(),
                context.tempFolder());
    }

    static OutputSettings output(OutputOptions options, boolean split, OperationContext context) {
        return new OutputSettings(
                options.getRoot(),
                options.isXmlDeclaration(),
                charset(options.getCharset()),
                options.isIndent(),
                illegalCharacters(options.getIllegalCharacters()),
                options.isAllowMalformedXml(),
                context.limits(),
                context.tempFolder(),
                split);
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Failure.definition(
                    "The option charset cannot be " + name + ". Name one such as UTF-8 or windows-1252.");
        }
    }

    private static IllegalCharacters illegalCharacters(String name) {
        return Arrays.stream(IllegalCharacters.values())
                .filter(policy -> policy.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> Failure.definition(
                        "The option illegalCharacters cannot be " + name + ". Give fail, reference or replace."));
    }
}
