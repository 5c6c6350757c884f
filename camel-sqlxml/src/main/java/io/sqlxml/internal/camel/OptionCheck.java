package io.sqlxml.internal.camel;

import io.sqlxml.CommonOptions;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.camel.spi.UriParam;
import org.apache.camel.support.DefaultEndpoint;
import org.apache.camel.support.ScheduledPollEndpoint;

/** Rejects an option that is unknown or that belongs to another operation. The message names the option. */
public final class OptionCheck {
    private OptionCheck() {}

    public static void check(OperationType type, Collection<String> given) {
        List<String> known = optionsOf(type);
        for (String option : given) {
            if (!has(known, option)) {
                List<OperationType> acceptedBy = Arrays.stream(OperationType.values())
                        .filter(other -> has(optionsOf(other), option))
                        .toList();
                throw Failure.definition(
                        acceptedBy.isEmpty()
                                ? "Unknown option " + option + "." + SpellingSuggestions.didYouMean(option, known)
                                        + " Correct or remove it."
                                : "The option " + option + " belongs to " + acceptedBy + ", not to " + type
                                        + ". Remove it.");
            }
        }
    }

    /** Like Camel, this ignores letter case and dashes, and the key in an option such as {@code set.ship.name}. */
    private static boolean has(List<String> known, String option) {
        String name = option.split("[.\\[]", 2)[0].replace("-", "");
        return known.stream().anyMatch(name::equalsIgnoreCase);
    }

    /** An operation has all options of its own groups, and any option of another group whose label names it. */
    private static List<String> optionsOf(OperationType type) {
        List<Class<?>> groups = new ArrayList<>(type.optionGroups());
        groups.addAll(List.of(CommonOptions.class, DefaultEndpoint.class));
        if (type.canPoll()) {
            groups.add(ScheduledPollEndpoint.class);
        }
        Set<Class<?>> all = new LinkedHashSet<>(groups);
        Arrays.stream(OperationType.values()).forEach(other -> all.addAll(other.optionGroups()));
        List<String> names = new ArrayList<>(List.of("hash"));
        for (Class<?> group : all) {
            for (Field field : group.getDeclaredFields()) {
                UriParam option = field.getAnnotation(UriParam.class);
                if (option != null
                        && (groups.contains(group)
                                || List.of(option.label().split(",", -1)).contains(type.toString()))) {
                    names.add(option.name().isEmpty() ? field.getName() : option.name());
                }
            }
        }
        return names;
    }
}
