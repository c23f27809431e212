package dev.risky.spring.problem;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.RecordProperty;
import dev.risky.spring.json.mapping.JsonMapping;
import dev.risky.spring.json.mapping.JsonName;
import dev.risky.spring.json.mapping.JsonReading;
import dev.risky.spring.json.mapping.JsonType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** Describes one entry of the {@link ErrorCatalogue}: a class, an enum constant, or a code of {@link Failure}. */
@Internal
public final class ErrorVariant {

    private static final ErrorAccessors NO_ACCESSORS = new ErrorAccessors(Object.class);
    private static final Set<String> STANDARD_MEMBERS =
            Set.of("type", "title", "status", "detail", "instance", "code", "errorId", "errors", "errorsOmitted");

    /** Describes a published record component by its JSON name and its Java name. */
    public record Member(String name, String component) {}

    final ErrorAccessors accessors;
    final Supplier<JsonMapping> json;
    final SingletonSupplier<DetailTemplate> template = SingletonSupplier.of(() -> new DetailTemplate(detail()));

    private final Class<?> type;
    private final @Nullable Enum<?> constant;
    private final String name;
    private final String code;
    private final String title;
    private final @Nullable ProblemMapping mapping;
    private final boolean isFromVariant;
    private final VariantHeaders headers;
    private final SingletonSupplier<Map<String, String>> writtenNames = SingletonSupplier.of(this::findWrittenNames);
    private final SingletonSupplier<Set<String>> unpublished = SingletonSupplier.of(this::findUnpublished);
    private final SingletonSupplier<List<Member>> components = SingletonSupplier.of(this::findComponents);

    ErrorVariant(
            Class<?> type, @Nullable Enum<?> constant, @Nullable ProblemMapping mapping, Supplier<JsonMapping> json) {
        String ownName = constant == null ? Names.of(type) : constant.name();
        this.type = type;
        this.constant = constant;
        this.name = constant == null ? type.getName() : type.getName() + "." + constant.name();
        this.code = mapping == null || mapping.code.isBlank() ? Names.kebab(ownName) : mapping.code;
        this.title = mapping == null || mapping.title.isBlank() ? Names.words(Names.kebab(ownName)) : mapping.title;
        this.mapping = mapping;
        this.isFromVariant = FromVariant.of(type) != null;
        this.accessors = type == Failure.class ? NO_ACCESSORS : new ErrorAccessors(type);
        this.headers = new VariantHeaders(name, accessors);
        this.json = json;
    }

    public Class<?> type() {
        return type;
    }

    /** Returns the fully qualified Java name, for messages. */
    public String name() {
        return name;
    }

    public String code() {
        return code;
    }

    public String title() {
        return title;
    }

    /** Returns whether clients may see this variant. An unmapped variant is sent as an opaque 500. */
    public boolean isMapped() {
        return mapping != null && HttpStatuses.isError(mapping.status);
    }

    /**
     * Returns whether this is a {@code @From} variant with no mapping, which is reported as the error that it holds.
     */
    public boolean isTransparent() {
        return isFromVariant && mapping == null;
    }

    boolean hasMapping() {
        return mapping != null;
    }

    public VariantHeaders headers() {
        return headers;
    }

    public boolean isFault() {
        return HttpStatuses.isFault(status());
    }

    public int status() {
        return isMapped() ? requireNonNull(mapping).status : 500;
    }

    /** Returns the template of the detail, or an empty string if there is none. */
    public String detail() {
        return mapping == null ? "" : mapping.detail;
    }

    /** Returns the text that explains this error to a client's developer, or an empty string if there is none. */
    public String description() {
        return mapping == null ? "" : mapping.description;
    }

    /** Returns the JSON type of each member that a problem has under a view. */
    public Map<String, JsonType> memberTypes(@Nullable Class<?> view) {
        Map<String, JsonType> types = new LinkedHashMap<>(
                publishesMembers() ? json.get().typeOf(type, view).parts() : Map.of());
        types.keySet().removeIf(member -> !mayPublish(member));
        return types;
    }

    /** Returns whether every problem of this variant has the member for a component, if only as null. */
    public boolean alwaysSends(String component) {
        JsonName known = json.get().reading().names(type).get(component);
        return known != null
                && !known.mayBeWithheld()
                && !known.name().isEmpty()
                && (known.includesEmpty()
                        || accessors.method(component).getReturnType().isPrimitive());
    }

    /** Returns the published components. A problem may also have the members of a {@code @JsonUnwrapped} component. */
    public List<Member> members() {
        return publishesMembers() ? components.obtain() : List.of();
    }

    public ClientErrorView show(Object error, @Nullable Class<?> view) {
        return new ClientErrorView(this, error, view);
    }

    /**
     * Returns a view of the error for text whose readers are not yet known. The view leaves out every property that is
     * marked with {@code @JsonView}.
     */
    public ClientErrorView showToAnyReader(Object error) {
        return show(error, UnknownView.class);
    }

    /** Stands for the view of a reader who is not known. No member is marked with it. */
    public interface UnknownView {}

    public boolean publishesMembers() {
        return mapping != null && mapping.publishesComponents && RecordProperty.isRecordLike(type) && !isFromVariant;
    }

    public boolean mayPublish(String member) {
        return !STANDARD_MEMBERS.contains(member) && !isUnpublished(member);
    }

    public boolean isUnpublished(String member) {
        return unpublished.obtain().contains(member);
    }

    /**
     * Maps each component to its JSON name, also where the mapper writes it through a getter such as {@code getSku()}.
     * The map is empty for a type that is not like a record.
     */
    private Map<String, String> findWrittenNames() {
        Map<String, String> names = new HashMap<>();
        if (RecordProperty.isRecordLike(type)) {
            json.get()
                    .writtenNames(type)
                    .forEach((accessor, name) -> names.put(accessors.propertyReadBy(accessor), name));
        }
        return names;
    }

    /**
     * Finds the JSON names that clients must not see: components that hold an exception, and getters that are not
     * components, because such a getter may reveal an exception.
     */
    private Set<String> findUnpublished() {
        Map<String, String> others = new HashMap<>(writtenNames.obtain());
        others.keySet().removeIf(accessors::isShowable);
        return Set.copyOf(others.values());
    }

    /** Returns whether the member with this JSON name holds an exception. */
    public boolean isException(Object member) {
        return accessors.exceptions().stream()
                .anyMatch(property -> member.equals(requireNonNullElse(writtenName(property), property)));
    }

    /** Returns whether the variant is an enum constant or an exception, whose properties the mapper never sees. */
    public boolean isWrittenAsCodeOnly() {
        return constant != null || Throwable.class.isAssignableFrom(type);
    }

    /** Returns the JSON name of a property, or null if the mapper never writes the property under its own name. */
    public @Nullable String writtenName(String property) {
        if (RecordProperty.isRecordLike(type)) {
            return writtenNames.obtain().get(property);
        }
        JsonName known =
                isWrittenAsCodeOnly() ? null : json.get().reading().names(type).get(property);
        return known == null ? null : known.name();
    }

    /**
     * Builds an error of this variant from its JSON members. Exceptions are never written, so a component that held an
     * exception is null.
     *
     * @throws IllegalArgumentException if the members do not match the variant
     */
    Object rebuild(Map<?, ?> members, ResolvableType declared, JsonReading reading) {
        Object only = constant != null ? constant : KotlinTypes.instanceOf(type);
        if (only != null) {
            return only;
        }
        if (Throwable.class.isAssignableFrom(type)) {
            return Result.<Object>attempt(
                            () -> ReflectionUtils.accessibleConstructor(type).newInstance())
                    .orElseThrow(impossible -> new IllegalArgumentException(
                            "An exception's contents are never written, so " + name
                                    + " needs a constructor that takes nothing.",
                            impossible));
        }
        for (Member member : reading.mayLackAnyMember() ? List.<Member>of() : components.obtain()) {
            boolean isPrimitive =
                    accessors.method(member.component()).getReturnType().isPrimitive();
            JsonName known = isPrimitive ? reading.names(type).get(member.component()) : null;
            if (known != null && !known.mayBeWithheld() && !known.isIn(members)) {
                throw new IllegalArgumentException(name + " needs \"" + known.name()
                        + "\", but this has none. For a component that may be absent, use a wrapper type.");
            }
        }
        return reading.read(members, declared, type);
    }

    /** Returns a copy of the record with this exception in each component that can hold it. */
    public Object withCause(Object error, Throwable cause) {
        return RecordProperty.isRecordLike(type) ? accessors.withCause(error, cause) : error;
    }

    /** Explains why this variant is not mapped. The result is empty for a mapped variant. */
    Optional<Misuse> unmapped() {
        if (mapping == null) {
            return Optional.of(new Misuse(
                    name + " has no mapping, so clients would get an opaque 500.",
                    "Put @Problem on it or on its parent type, or declare a ProblemMapping bean for it."));
        }
        return isMapped()
                ? Optional.empty()
                : Optional.of(new Misuse(
                        name + " has the status " + mapping.status + ".", "Give it a status from 400 to 599."));
    }

    List<Misuse> unknownPlaceholders() {
        if (detail().isEmpty()) {
            return List.of();
        }
        List<String> known = accessors.showable().stream()
                .filter(property -> !accessors.isIgnored(property))
                .toList();
        return template.obtain().names().stream()
                .filter(placeholder -> !known.contains(placeholder))
                .map(placeholder -> unknownPlaceholder(placeholder, known))
                .toList();
    }

    private Misuse unknownPlaceholder(String placeholder, List<String> known) {
        String subject = "The detail of " + name + " has {" + placeholder + "}, which ";
        return accessors.isShowable(placeholder)
                ? new Misuse(
                        subject + "would show a component that @JsonIgnore hides.",
                        "Remove the placeholder, or the @JsonIgnore.")
                : new Misuse(
                        subject + "names no component that a client may see.",
                        "Remove it, or use one of " + known
                                + ". An exception is never shown, nor the error inside a @From variant.");
    }

    /**
     * Returns the components that would overwrite a standard member of a problem. The check needs the JSON mapper, so
     * call it only once all beans exist.
     */
    public Map<String, Misuse> clashingMembers() {
        Map<String, Misuse> clashes = new LinkedHashMap<>();
        for (Member member : members()) {
            if (STANDARD_MEMBERS.contains(member.name())) {
                String fault = "The component '" + member.component() + "' of " + name
                        + " would overwrite the standard member '" + member.name() + "'.";
                String fix = "Rename it, in Java or with @JsonProperty, or hide it with @JsonIgnore.";
                clashes.put(member.component(), new Misuse(fault, fix));
            }
        }
        return clashes;
    }

    private List<Member> findComponents() {
        Map<String, String> jsonNames = writtenNames.obtain();
        return accessors.showable().stream()
                .filter(jsonNames::containsKey)
                .map(component -> new Member(requireNonNull(jsonNames.get(component)), component))
                .toList();
    }
}
