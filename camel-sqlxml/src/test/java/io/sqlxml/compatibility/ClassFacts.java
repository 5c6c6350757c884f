package io.sqlxml.compatibility;

import static java.util.stream.Collectors.joining;

import io.sqlxml.SqlXmlComponent;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.net.URISyntaxException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What a program may do with the public classes. Each fact is worded so that a compatible change leaves it true. */
final class ClassFacts {
    private static final List<String> PACKAGES = List.of("io.sqlxml", "io.sqlxml.boot");
    /** Users' H2 databases hold this name. */
    private static final String TRIGGER = "io.sqlxml.internal.jdbc.store.H2NoteTrigger";

    private final Set<String> facts = new TreeSet<>();
    private final boolean followsLibraries;

    private ClassFacts(boolean followsLibraries) {
        this.followsLibraries = followsLibraries;
    }

    /** The members that the project's classes declare, and the nearest supertypes from libraries. */
    static Set<String> own() throws Exception {
        return new ClassFacts(false).collect();
    }

    /** Also all that the classes inherit from libraries, which differs between the libraries' versions. */
    static Set<String> withLibraries() throws Exception {
        return new ClassFacts(true).collect();
    }

    private Set<String> collect() throws Exception {
        for (String name : classNames()) {
            Class<?> type = Class.forName(name, false, getClass().getClassLoader());
            if (isVisible(type)) {
                describe(type);
            }
        }
        return facts;
    }

    private static List<String> classNames() throws IOException, URISyntaxException {
        Path root = Path.of(SqlXmlComponent.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        List<String> names = new ArrayList<>(List.of(TRIGGER));
        for (String name : PACKAGES) {
            try (DirectoryStream<Path> files =
                    Files.newDirectoryStream(root.resolve(name.replace('.', '/')), "*.class")) {
                files.forEach(file ->
                        names.add(name + "." + file.getFileName().toString().replaceFirst("\\.class$", "")));
            }
        }
        return names;
    }

    private static boolean isVisible(Class<?> type) {
        return isVisible(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    private static boolean isVisible(Member member) {
        return isVisible(member.getModifiers()) && !member.isSynthetic();
    }

    private void describe(Class<?> type) throws IllegalAccessException {
        String kind = type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class";
        add(type, "is a " + modifiers(type.getModifiers()) + " " + kind);
        List<Constructor<?>> constructors = Stream.of(type.getDeclaredConstructors())
                .filter(ClassFacts::isVisible)
                .toList();
        constructors.forEach(constructor -> add(type, "has the constructor " + signature(constructor, "")));
        if (!constructors.isEmpty() && !Modifier.isAbstract(type.getModifiers())) {
            add(type, "can be instantiated");
        }
        boolean extensible = !Modifier.isFinal(type.getModifiers())
                && !type.isSealed()
                && (type.isInterface() || !constructors.isEmpty());
        if (extensible) {
            // All are on one line, since a further abstract method breaks the subtypes that users have written.
            add(type, "can be extended by implementing " + abstractMethods(type));
        }
        for (Class<?> owner : ancestry(type)) {
            if (owner != type && isVisible(owner)) {
                add(type, "has the supertype " + owner.getName());
            }
            if (isFollowed(owner)) {
                describeMethods(type, owner, extensible);
                describeFields(type, owner);
            }
        }
    }

    private boolean isFollowed(Class<?> type) {
        return followsLibraries || type.getName().startsWith("io.sqlxml.");
    }

    /** The type and its supertypes, public or not, without Object. */
    private Set<Class<?>> ancestry(Class<?> type) {
        Set<Class<?>> found = new LinkedHashSet<>(List.of(type));
        if (isFollowed(type)) {
            Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                    .filter(parent -> parent != Object.class)
                    .forEach(parent -> found.addAll(ancestry(parent)));
        }
        return found;
    }

    private static List<String> abstractMethods(Class<?> type) {
        return Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(method -> method.getName() + parameters(method))
                .distinct()
                .sorted()
                .toList();
    }

    private void describeMethods(Class<?> type, Class<?> owner, boolean extensible) {
        for (Method method : owner.getDeclaredMethods()) {
            if (isVisible(method)) {
                String name = method.getGenericReturnType().getTypeName() + " " + method.getName();
                add(type, "has the method " + signature(method, name));
                if (extensible && (method.getModifiers() & (Modifier.FINAL | Modifier.STATIC)) == 0) {
                    add(type, "lets a subtype override " + method.getName() + parameters(method));
                }
            }
        }
    }

    private void describeFields(Class<?> type, Class<?> owner) throws IllegalAccessException {
        for (Field field : owner.getDeclaredFields()) {
            if (field.isEnumConstant()) {
                add(type, "has the enum constant " + field.getName());
            } else if (isVisible(field)) {
                add(
                        type,
                        "has the field " + modifiers(field.getModifiers()) + " "
                                + field.getGenericType().getTypeName() + " " + field.getName() + constantValue(field));
                if (!Modifier.isFinal(field.getModifiers())) {
                    add(type, "lets a program assign " + field.getName());
                }
            }
        }
    }

    private static String constantValue(Field field) throws IllegalAccessException {
        boolean constant = Modifier.isStatic(field.getModifiers())
                && Modifier.isFinal(field.getModifiers())
                && (field.getType().isPrimitive() || field.getType() == String.class);
        return constant && field.trySetAccessible() ? " = " + field.get(null) : "";
    }

    private static String signature(Executable member, String name) {
        String thrown = Stream.of(member.getGenericExceptionTypes())
                .map(Type::getTypeName)
                .sorted()
                .collect(joining(", "));
        return modifiers(member.getModifiers()) + " " + name + parameters(member)
                + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static String parameters(Executable member) {
        String types = Stream.of(member.getGenericParameterTypes())
                .map(Type::getTypeName)
                .collect(joining(", "));
        return "(" + (member.isVarArgs() ? types.replaceFirst("\\[]$", "...") : types) + ")";
    }

    private static String modifiers(int all) {
        return Modifier.toString(all & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC));
    }

    private void add(Class<?> type, String fact) {
        facts.add(type.getName() + " " + fact);
    }
}
