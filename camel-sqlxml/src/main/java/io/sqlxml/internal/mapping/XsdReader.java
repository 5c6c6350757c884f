package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.apache.ws.commons.schema.XmlSchemaAll;
import org.apache.ws.commons.schema.XmlSchemaAttribute;
import org.apache.ws.commons.schema.XmlSchemaAttributeGroupRef;
import org.apache.ws.commons.schema.XmlSchemaAttributeOrGroupRef;
import org.apache.ws.commons.schema.XmlSchemaChoice;
import org.apache.ws.commons.schema.XmlSchemaComplexContent;
import org.apache.ws.commons.schema.XmlSchemaComplexContentExtension;
import org.apache.ws.commons.schema.XmlSchemaComplexContentRestriction;
import org.apache.ws.commons.schema.XmlSchemaComplexType;
import org.apache.ws.commons.schema.XmlSchemaContent;
import org.apache.ws.commons.schema.XmlSchemaElement;
import org.apache.ws.commons.schema.XmlSchemaFacet;
import org.apache.ws.commons.schema.XmlSchemaForm;
import org.apache.ws.commons.schema.XmlSchemaFractionDigitsFacet;
import org.apache.ws.commons.schema.XmlSchemaGroupRef;
import org.apache.ws.commons.schema.XmlSchemaObject;
import org.apache.ws.commons.schema.XmlSchemaParticle;
import org.apache.ws.commons.schema.XmlSchemaSequence;
import org.apache.ws.commons.schema.XmlSchemaSimpleContent;
import org.apache.ws.commons.schema.XmlSchemaSimpleContentExtension;
import org.apache.ws.commons.schema.XmlSchemaSimpleContentRestriction;
import org.apache.ws.commons.schema.XmlSchemaSimpleType;
import org.apache.ws.commons.schema.XmlSchemaSimpleTypeRestriction;
import org.apache.ws.commons.schema.XmlSchemaTotalDigitsFacet;
import org.apache.ws.commons.schema.XmlSchemaType;
import org.apache.ws.commons.schema.XmlSchemaUse;
import org.jspecify.annotations.Nullable;

/**
 * Reads a mapping schema in XSD into {@link Declaration}s. It resolves references, groups, type derivation and
 * substitution groups.
 */
final class XsdReader {
    private static final int MAX_DEPTH = 600;

    /** The namespaces whose attributes, such as {@code xml:lang} and {@code xsi:type}, need no declaration. */
    private static final Set<String> BUILT_IN_ATTRIBUTES =
            Set.of(XMLConstants.XML_NS_URI, XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);

    private final XsdIndex index;
    private final ContentModel anyType =
            new ContentModel(ContentModel.ContentKind.ANY, BuiltInType.STRING, SqlAnnotations.NONE, List::of);
    // The schema objects compare by value, so two anonymous types can be equal.
    private final IdentityHashMap<XmlSchemaType, ContentModel> contents = new IdentityHashMap<>();
    private final Map<QName, List<QName>> subtypes = new HashMap<>();
    private int depth;

    private XsdReader(XsdIndex index) {
        this.index = index;
        index.types().forEach((name, type) -> {
            QName base = type instanceof XmlSchemaComplexType complex
                    ? ComplexTypeBody.of(complex).base()
                    : null;
            if (base != null) {
                subtypes.computeIfAbsent(base, key -> new ArrayList<>()).add(name);
            }
        });
    }

    static GlobalDeclarations read(SchemaFiles files) {
        XsdIndex index = new XsdIndex(files);
        XsdReader reader = new XsdReader(index);
        List<Declaration> elements = index.elements().stream()
                .map(element -> reader.element(element, element, index.annotations(element), Occurrence.ONCE))
                .toList();
        return new GlobalDeclarations(elements, index.imported(), index.relationships());
    }

    private Declaration element(XmlSchemaElement use, XmlSchemaElement declared, SqlAnnotations own, Occurrence at) {
        ContentModel content = orUnresolved(() -> contentOf(declared));
        String fixed = declared.getFixedValue();
        return new Declaration(
                name(declared.getQName(), declared.isTopLevel(), declared.getForm()),
                false,
                own.overriding(content.annotations()),
                content,
                fixed != null ? fixed : declared.getDefaultValue(),
                fixed != null,
                declared.isAbstract(),
                declared.isTopLevel() ? declared.getQName() : null,
                SchemaDom.location(XsdIndex.source(use)),
                at);
    }

    private List<Declaration> elements(XmlSchemaElement use, Occurrence at) {
        SqlAnnotations own = index.annotations(use);
        QName reference = use.getRef().getTargetQName();
        if (reference == null) {
            return List.of(element(use, use, own, at));
        }
        XmlSchemaElement head;
        try {
            head = index.element(reference);
        } catch (Failure failure) {
            return List.of(unresolved(use, reference, failure));
        }
        List<XmlSchemaElement> substitutes = index.substitutes(reference);
        Occurrence.BranchSet group = new Occurrence.BranchSet(/* repeats= */ false);
        List<Declaration> all = new ArrayList<>();
        all.add(element(
                use, head, own.overriding(index.annotations(head)), substitutes.isEmpty() ? at : at.in(group, 0)));
        for (XmlSchemaElement substitute : substitutes) {
            all.add(element(use, substitute, index.annotations(substitute).overriding(own), at.in(group, all.size())));
        }
        return all;
    }

    private Declaration attribute(XmlSchemaAttribute use) {
        QName reference = use.getRef().getTargetQName();
        XmlSchemaAttribute declared;
        try {
            boolean builtIn = reference != null && BUILT_IN_ATTRIBUTES.contains(reference.getNamespaceURI());
            declared = reference == null || builtIn ? use : index.attribute(reference);
        } catch (Failure failure) {
            return unresolved(use, requireNonNull(reference), failure);
        }
        ContentModel content = orUnresolved(() -> contentOf(declared.getSchemaTypeName(), declared.getSchemaType()));
        XmlSchemaAttribute valued = use.getFixedValue() != null || use.getDefaultValue() != null ? use : declared;
        return new Declaration(
                reference != null ? name(reference, true, use.getForm()) : name(use.getQName(), false, use.getForm()),
                true,
                index.annotations(use).overriding(index.annotations(declared)).overriding(content.annotations()),
                content,
                valued.getFixedValue() != null ? valued.getFixedValue() : valued.getDefaultValue(),
                valued.getFixedValue() != null,
                use.getUse() == XmlSchemaUse.PROHIBITED,
                null,
                SchemaDom.location(XsdIndex.source(use)),
                Occurrence.ONCE);
    }

    private Declaration unresolved(XmlSchemaObject use, QName name, Failure failure) {
        return new Declaration(
                name,
                use instanceof XmlSchemaAttribute,
                index.annotations(use),
                ContentModel.unresolved(failure),
                null,
                false,
                false,
                null,
                SchemaDom.location(XsdIndex.source(use)),
                Occurrence.ONCE);
    }

    private static QName name(QName declared, boolean global, XmlSchemaForm form) {
        return new QName(
                global || form == XmlSchemaForm.QUALIFIED ? declared.getNamespaceURI() : "", declared.getLocalPart());
    }

    private static ContentModel orUnresolved(Supplier<ContentModel> content) {
        try {
            return content.get();
        } catch (Failure failure) {
            return ContentModel.unresolved(failure);
        }
    }

    private ContentModel contentOf(XmlSchemaElement element) {
        QName head = element.getSubstitutionGroup();
        if (head != null && element.getSchemaTypeName() == null && element.getSchemaType() == null) {
            return nested(head, () -> contentOf(index.element(head)));
        }
        return contentOf(element.getSchemaTypeName(), element.getSchemaType());
    }

    private ContentModel contentOf(@Nullable QName name, @Nullable XmlSchemaType inline) {
        if (name == null) {
            return inline == null ? ContentModel.text(BuiltInType.STRING) : contentOf(inline);
        }
        if (name.getNamespaceURI().equals(XMLConstants.W3C_XML_SCHEMA_NS_URI)) {
            BuiltInType builtIn = BuiltInType.ofXsd(name.getLocalPart());
            if (builtIn != null) {
                return ContentModel.text(builtIn);
            }
            if (name.getLocalPart().equals("anyType")) {
                return anyType;
            }
        }
        return nested(name, () -> contentOf(index.type(name)));
    }

    private ContentModel contentOf(XmlSchemaType type) {
        ContentModel content = contents.get(type);
        if (content == null) {
            content = type instanceof XmlSchemaComplexType complex
                    ? complex(complex)
                    : simple((XmlSchemaSimpleType) type);
            contents.put(type, content);
        }
        return content;
    }

    private ContentModel simple(XmlSchemaSimpleType type) {
        XmlSchemaSimpleTypeRestriction restriction =
                type.getContent() instanceof XmlSchemaSimpleTypeRestriction it ? it : null;
        ContentModel base = restriction != null
                ? contentOf(restriction.getBaseTypeName(), restriction.getBaseType())
                : ContentModel.text(BuiltInType.STRING);
        return new ContentModel(
                        ContentModel.ContentKind.TEXT,
                        base.type(),
                        index.annotations(type).overriding(base.annotations()),
                        List::of)
                .withFacets(facets(restriction == null ? List.of() : restriction.getFacets(), base.facets()));
    }

    private static DecimalFacets facets(List<XmlSchemaFacet> own, DecimalFacets inherited) {
        int total = inherited.totalDigits();
        int fraction = inherited.fractionDigits();
        for (XmlSchemaFacet facet : own) {
            String value = String.valueOf(facet.getValue()).strip();
            if (value.matches("\\+?[0-9]{1,9}")) {
                total = facet instanceof XmlSchemaTotalDigitsFacet ? Integer.parseInt(value) : total;
                fraction = facet instanceof XmlSchemaFractionDigitsFacet ? Integer.parseInt(value) : fraction;
            }
        }
        return new DecimalFacets(total, fraction);
    }

    /**
     * The base and own members of a complex type. It hides the differences between XSD's five forms: no derivation, or
     * an extension or restriction of simple or complex content.
     */
    private record ComplexTypeBody(
            @Nullable QName base,
            boolean restricts,
            @Nullable XmlSchemaParticle particle,
            List<XmlSchemaAttributeOrGroupRef> attributes) {

        static ComplexTypeBody of(XmlSchemaComplexType type) {
            XmlSchemaContent derived = type.getContentModel() == null
                    ? null
                    : type.getContentModel().getContent();
            if (derived instanceof XmlSchemaComplexContentExtension it) {
                return new ComplexTypeBody(it.getBaseTypeName(), false, it.getParticle(), it.getAttributes());
            }
            if (derived instanceof XmlSchemaComplexContentRestriction it) {
                return new ComplexTypeBody(it.getBaseTypeName(), true, it.getParticle(), it.getAttributes());
            }
            if (derived instanceof XmlSchemaSimpleContentExtension it) {
                return new ComplexTypeBody(it.getBaseTypeName(), false, null, it.getAttributes());
            }
            if (derived instanceof XmlSchemaSimpleContentRestriction it) {
                return new ComplexTypeBody(it.getBaseTypeName(), true, null, it.getAttributes());
            }
            return new ComplexTypeBody(null, false, type.getParticle(), type.getAttributes());
        }
    }

    private ContentModel complex(XmlSchemaComplexType type) {
        ComplexTypeBody body = ComplexTypeBody.of(type);
        ContentModel base = contentOf(body.base(), null);
        boolean text = type.getContentModel() instanceof XmlSchemaSimpleContent
                || (body.base() != null && base.kind() == ContentModel.ContentKind.TEXT && body.particle() == null);
        boolean mixed = type.isMixed()
                || (type.getContentModel() instanceof XmlSchemaComplexContent model && model.isMixed())
                || (base.kind() == ContentModel.ContentKind.MIXED && !body.restricts());
        List<XmlSchemaFacet> facets = type.getContentModel() != null
                        && type.getContentModel().getContent() instanceof XmlSchemaSimpleContentRestriction restriction
                ? restriction.getFacets()
                : List.of();
        return new ContentModel(
                        text
                                ? ContentModel.ContentKind.TEXT
                                : mixed ? ContentModel.ContentKind.MIXED : ContentModel.ContentKind.ELEMENTS,
                        base.type(),
                        index.annotations(type).overriding(base.annotations()),
                        () -> nested(body.base(), () -> members(body, base)))
                .withFacets(facets(facets, base.facets()))
                .withDerivedTypes(() -> type.isAnonymous()
                        ? DerivedTypes.NONE
                        : DerivedTypes.of(
                                type.getQName(),
                                name -> subtypes.getOrDefault(name, List.of()),
                                name -> orUnresolved(() -> contentOf(name, null)),
                                type.isAbstract()));
    }

    private List<Declaration> members(ComplexTypeBody body, ContentModel base) {
        base.requireResolved();
        List<Declaration> own = new ArrayList<>();
        collect(body.particle(), Occurrence.ONCE, own, new HashSet<>());
        Set<QName> groupsSeen = new HashSet<>();
        body.attributes().forEach(attribute -> collect(attribute, Occurrence.ONCE, own, groupsSeen));
        Set<QName> redeclared = own.stream()
                .filter(Declaration::attribute)
                .map(Declaration::name)
                .collect(Collectors.toSet());
        List<Declaration> all = new ArrayList<>();
        for (Declaration inherited : base.members()) {
            if (body.restricts() && inherited.annotations().has("max-depth")) {
                throw Failure.definition("sql:max-depth stands on " + inherited.pathStep() + " in " + body.base()
                        + ", the base of a restriction. Move it to the derived type.");
            }
            if (inherited.attribute() ? !redeclared.contains(inherited.name()) : !body.restricts()) {
                all.add(inherited);
            }
        }
        all.addAll(own);
        return all;
    }

    /**
     * Collects the declarations in a particle or group. A group is expanded once per type, since a repeat adds nothing.
     */
    private void collect(@Nullable Object item, Occurrence outer, List<Declaration> into, Set<QName> groupsSeen) {
        boolean repeats = item instanceof XmlSchemaParticle particle && particle.getMaxOccurs() > 1;
        if (item instanceof XmlSchemaElement element) {
            into.addAll(elements(element, outer.repeatedIf(repeats)));
        } else if (item instanceof XmlSchemaAttribute attribute) {
            into.add(attribute(attribute));
        } else {
            List<?> items = itemsOf(item, groupsSeen);
            // A repeating choice is the usual way to allow any order, so only its complex elements count as repeating.
            boolean choice = item instanceof XmlSchemaChoice && items.size() > 1;
            Occurrence.BranchSet branches = new Occurrence.BranchSet(repeats || outer.repeats());
            int first = into.size();
            nested(null, () -> {
                for (int i = 0; i < items.size(); i++) {
                    collect(items.get(i), choice ? outer.in(branches, i) : outer.repeatedIf(repeats), into, groupsSeen);
                }
                return into;
            });
            into.subList(first, into.size())
                    .replaceAll(member -> member.with(member.occurrence()
                            .repeatedIf(repeats && member.content().isComplex())));
        }
    }

    private List<?> itemsOf(@Nullable Object item, Set<QName> groupsSeen) {
        if (item instanceof XmlSchemaSequence sequence) {
            return sequence.getItems();
        }
        if (item instanceof XmlSchemaChoice choice) {
            return choice.getItems();
        }
        if (item instanceof XmlSchemaAll all) {
            return all.getItems();
        }
        if (item instanceof XmlSchemaGroupRef reference && groupsSeen.add(reference.getRefName())) {
            return Collections.singletonList(index.group(reference.getRefName()).getParticle());
        }
        if (item instanceof XmlSchemaAttributeGroupRef reference
                && groupsSeen.add(reference.getRef().getTargetQName())) {
            return index.attributeGroup(reference.getRef().getTargetQName()).getAttributes();
        }
        return List.of();
    }

    private <T> T nested(@Nullable QName name, Supplier<T> step) {
        try {
            if (++depth > MAX_DEPTH) {
                throw Failure.definition("The definition of " + (name == null ? "a group" : name.getLocalPart())
                        + " depends on itself, or is more than " + MAX_DEPTH + " steps deep. Break the chain.");
            }
            return step.get();
        } finally {
            depth--;
        }
    }
}
