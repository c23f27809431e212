package dev.risky.test;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Failure;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.Names;
import dev.risky.spring.TypeHierarchy;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.NumberUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Builds a value of a type, with no null in it, and the same in each run. Objects are made by their constructors, so that
 * a sample is a value that the application could have made. Libraries of random data bypass a constructor that refuses.
 */
final class SampleValues {

    private static final ZonedDateTime START = ZonedDateTime.of(2030, 1, 1, 12, 0, 0, 0, ZoneOffset.UTC);

    /** Each function gives a greater value for a greater number. */
    private static final Map<Class<?>, IntFunction<Object>> SIMPLE = Map.ofEntries(
            simple(Boolean.class, n -> true),
            simple(Character.class, n -> (char) ('a' + n)),
            simple(Number.class, n -> n),
            simple(UUID.class, n -> new UUID(0, n)),
            simple(URI.class, n -> URI.create("https://example.com/" + n)),
            simple(Path.class, n -> Path.of("sample" + n)),
            simple(Locale.class, n -> Locale.US),
            simple(Currency.class, n -> Currency.getInstance("EUR")),
            simple(Class.class, n -> Object.class),
            simple(Duration.class, Duration::ofSeconds),
            simple(Period.class, Period::ofDays),
            simple(ZoneId.class, n -> START.getZone()),
            simple(ZonedDateTime.class, START::plusDays),
            simple(OffsetDateTime.class, n -> START.plusDays(n).toOffsetDateTime()),
            simple(Instant.class, n -> START.plusDays(n).toInstant()),
            simple(Date.class, n -> Date.from(START.plusDays(n).toInstant())),
            simple(LocalDateTime.class, n -> START.plusDays(n).toLocalDateTime()),
            simple(LocalDate.class, n -> START.plusDays(n).toLocalDate()),
            simple(LocalTime.class, n -> START.plusMinutes(n).toLocalTime()),
            simple(YearMonth.class, n -> YearMonth.from(START.plusMonths(n))),
            simple(Year.class, n -> Year.from(START.plusYears(n))),
            simple(Failure.class, n -> Failure.invalid("Sample")));

    /** Says which value is missing, and how a test supplies it. */
    private static final class NoSampleException extends IllegalStateException {
        private static final long serialVersionUID = 1L;

        NoSampleException(String place, Class<?> type, String reason, @Nullable Throwable cause) {
            super(
                    "Cannot build a sample of " + place + ": " + reason
                            + ". Supply one in the test class, as in @Sample" + " static final " + Names.of(type)
                            + " SAMPLE = ...;",
                    cause);
        }
    }

    private final Map<Class<?>, Object> supplied = new HashMap<>();

    /** Holds the types that are being built, so that a type which holds itself ends. */
    private final Set<Class<?>> enclosing = new HashSet<>();

    SampleValues(Class<?> testClass) {
        for (Class<?> owner = testClass; owner != null; owner = owner.getEnclosingClass()) {
            ReflectionUtils.doWithFields(owner, this::supply, field -> field.isAnnotationPresent(Sample.class));
        }
    }

    private void supply(Field field) {
        ReflectionUtils.makeAccessible(field);
        Object value = Modifier.isStatic(field.getModifiers()) ? ReflectionUtils.getField(field, null) : null;
        if (value == null) {
            throw new IllegalStateException("The @Sample field " + field.getName() + " must be static, and not null.");
        }
        supplied.putIfAbsent(ClassUtils.resolvePrimitiveIfNecessary(field.getType()), value);
    }

    Object of(ResolvableType type) {
        return of(type, Names.of(type.toClass()), 1);
    }

    static Collection<Object> collection(Class<?> type, List<Object> elements) {
        Collection<Object> collection =
                CollectionFactory.createCollection(type == Collection.class ? List.class : type, 1);
        collection.addAll(elements);
        return collection;
    }

    /**
     * Builds one value.
     *
     * @param place the way to the value, such as {@code OutOfStock.sku}
     * @param number a positive number that decides how great the value is
     */
    private Object of(ResolvableType type, String place, int number) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
        Object known = supplied.containsKey(raw) ? supplied.get(raw) : simpleValue(raw, place, number);
        if (known != null) {
            return known;
        }
        if (raw.isArray()) {
            List<Object> elements = oneOf(type.getComponentType(), place, number);
            Object array = Array.newInstance(raw.getComponentType(), elements.size());
            elements.forEach(element -> Array.set(array, 0, element));
            return array;
        }
        if (raw == Optional.class) {
            return oneOf(type.getGeneric(0), place, number).stream().findFirst();
        }
        if (raw.getName().startsWith("java.") && Collection.class.isAssignableFrom(raw)) {
            return collection(raw, oneOf(type.asCollection().getGeneric(0), place, number));
        }
        if (raw.getName().startsWith("java.") && Map.class.isAssignableFrom(raw)) {
            Map<Object, Object> map = CollectionFactory.createMap(raw, 1);
            oneOf(type.asMap().getGeneric(1), place, number)
                    .forEach(value -> map.put(of(type.asMap().getGeneric(0), place, number), value));
            return map;
        }
        if (!enclosing.add(raw)) {
            throw new NoSampleException(place, raw, "a " + Names.of(raw) + " always holds another", null);
        }
        try {
            return object(type, place, number);
        } finally {
            enclosing.remove(raw);
        }
    }

    private static @Nullable Object simpleValue(Class<?> type, String place, int number) {
        if (type.isAssignableFrom(String.class)) {
            String name = place.substring(place.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
            return name.contains("mail") ? "sample" + number + "@example.com" : "sample" + number;
        }
        if (NumberUtils.STANDARD_NUMBER_TYPES.contains(type)) {
            return NumberUtils.convertNumberToTargetClass(number, type.asSubclass(Number.class));
        }
        if (type.isEnum() && !TypeHierarchy.constants(type).isEmpty()) {
            List<Enum<?>> constants = TypeHierarchy.constants(type);
            return constants.get((number - 1) % constants.size());
        }
        IntFunction<Object> simple = SIMPLE.get(type);
        return simple != null ? simple.apply(number) : KotlinTypes.instanceOf(type);
    }

    /** Returns the one element of a container, or none if the element would hold that container again. */
    private List<Object> oneOf(ResolvableType element, String place, int number) {
        return enclosing.contains(element.toClass()) ? List.of() : List.of(of(element, place, number));
    }

    private Object object(ResolvableType type, String place, int number) {
        Class<?> raw = type.toClass();
        if (!Modifier.isAbstract(raw.getModifiers())) {
            return firstThatWorks(
                    constructorsOf(raw).stream().flatMap(constructor -> ways(constructor, type, place, number)),
                    () -> new NoSampleException(place, raw, Names.of(raw) + " has no constructor to call", null));
        }
        return firstThatWorks(
                Stream.of(raw.isSealed() ? raw.getPermittedSubclasses() : new Class<?>[0])
                        .map(subtype -> () -> of(ResolvableType.forClass(subtype), place, number)),
                () -> new NoSampleException(place, raw, Names.of(raw) + " is abstract", null));
    }

    /** A constructor that takes the most leaves the fewest fields null. An exception is best with just a message. */
    private static List<Constructor<?>> constructorsOf(Class<?> type) {
        Comparator<Constructor<?>> order = Throwable.class.isAssignableFrom(type)
                ? Comparator.comparing(
                        constructor -> List.of(constructor.getParameterTypes()).equals(List.of(String.class))
                                ? -1
                                : constructor.getParameterCount())
                : Comparator.comparing(constructor -> -constructor.getParameterCount());
        return Stream.of(type.getDeclaredConstructors())
                .filter(constructor -> !constructor.isSynthetic() && constructor.trySetAccessible())
                .sorted(order.thenComparing(Constructor::toString))
                .toList();
    }

    /** Tries rising, falling and equal arguments, since a constructor often checks that one is less than another. */
    private Stream<Supplier<Object>> ways(Constructor<?> constructor, ResolvableType type, String place, int number) {
        int count = constructor.getParameterCount();
        return Stream.<IntUnaryOperator>of(
                        index -> number + index, index -> number + count - 1 - index, index -> number)
                .map(numbers -> () -> construct(constructor, type, place, numbers));
    }

    private Object construct(Constructor<?> constructor, ResolvableType type, String place, IntUnaryOperator numbers) {
        Parameter[] parameters = constructor.getParameters();
        Object[] arguments = new Object[parameters.length];
        for (int index = 0; index < parameters.length; index++) {
            arguments[index] = of(
                    ResolvableType.forType(parameters[index].getParameterizedType(), type),
                    place + "." + parameters[index].getName(),
                    numbers.applyAsInt(index));
        }
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException refused) {
            Throwable cause = requireNonNullElse(refused.getCause(), refused);
            throw new NoSampleException(
                    place,
                    type.toClass(),
                    "its constructor refused " + Arrays.toString(arguments) + " with " + cause,
                    cause);
        }
    }

    private static Object firstThatWorks(Stream<Supplier<Object>> ways, Supplier<NoSampleException> ifNone) {
        NoSampleException first = null;
        for (Supplier<Object> way : ways.toList()) {
            try {
                return way.get();
            } catch (NoSampleException failed) {
                first = first == null ? failed : first;
            }
        }
        throw first == null ? ifNone.get() : first;
    }

    private static Map.Entry<Class<?>, IntFunction<Object>> simple(Class<?> type, IntFunction<Object> value) {
        return Map.entry(type, value);
    }
}
