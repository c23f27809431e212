package dev.risky.spring.plan;

import dev.risky.Result;
import dev.risky.spring.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Opens types and values by the {@link Carrier}s whose libraries are present, whether a Result is inside or not. */
@Internal
public final class Carriers {

    /** Also ends a type that is bounded by itself. */
    public static final int MAX_DEPTH = 12;

    static final String MONO = "reactor.core.publisher.Mono";

    private static final List<Carrier> ALL = present();
    private static final boolean HAS_REACTOR = isPresent(MONO);

    /** Every returned value is asked for its carrier, and Spring's registry would go through all its adapters each time. */
    private static final ClassValue<Optional<Carrier>> REACTIVE = new ClassValue<>() {
        @Override
        protected Optional<Carrier> computeValue(Class<?> type) {
            return Optional.ofNullable(ReactiveAdapterCarrier.of(type));
        }
    };

    private Carriers() {}

    /** The type of what comes later in a value of this type, whatever that is; null if nothing does. */
    public static @Nullable ResolvableType awaited(ResolvableType type) {
        Carrier carrier = of(type.toClass());
        return carrier != null && carrier.isLater() && carrier.canMake(carrier.type())
                ? carrier.contentType(type)
                : null;
    }

    /** The type of what a value of this type carries; null if it is no carrier. */
    public static @Nullable ResolvableType carried(ResolvableType type) {
        Carrier carrier = of(type.toClass());
        return carrier == null ? null : carrier.contentType(type);
    }

    /** The type, and then what each Result, carrier or wrapper of Spring MVC's holds, from the outside in. */
    public static List<ResolvableType> layers(ResolvableType type) {
        return Stream.iterate(type, Objects::nonNull, Carriers::nextLayer)
                .limit(MAX_DEPTH)
                .toList();
    }

    /** Whether it is a carrier whose content is there at once. */
    public static boolean isAtHand(Class<?> type) {
        Carrier carrier = of(type);
        return carrier != null && !carrier.isLater();
    }

    /** Whether a value of this type does nothing before a subscription. */
    public static boolean isLazy(Class<?> type) {
        Carrier carrier = of(type);
        return carrier != null && carrier.isLazy();
    }

    /** What Spring MVC can wait on for the content of a future; null for any other value. */
    public static @Nullable Object awaitable(@Nullable Object value) {
        Carrier carrier = ofValue(value);
        return carrier == null || value == null ? null : carrier.awaitable(value);
    }

    /** As {@link #awaitable}, and Spring MVC's own wrappers as they are. */
    public static @Nullable Object awaitableByMvc(@Nullable Object value) {
        return value != null && UnreadCarriers.ofMvc(value.getClass()) != null ? value : awaitable(value);
    }

    /** The content of a carrier that {@link #isAtHand}, or null if it has none. Any other value stays as it is. */
    public static @Nullable Object open(@Nullable Object value) {
        Carrier carrier = ofValue(value);
        Object content = carrier == null || value == null || carrier.isLater() ? value : carrier.content(value);
        return content == ReturnShape.Nothing.EMPTY ? null : content;
    }

    /** What is inside all of a value's carriers at this moment: a value, a {@link ReturnShape.Failed} or {@link ReturnShape.Nothing}. */
    public static @Nullable Object peek(@Nullable Object value) {
        Carrier carrier = ofValue(value);
        return carrier == null || value == null ? value : peek(carrier.content(value));
    }

    /** The value with what is inside all of its carriers changed, now or when that comes. */
    public static @Nullable Object map(@Nullable Object value, Function<@Nullable Object, @Nullable Object> change) {
        Carrier carrier = ofValue(value);
        return carrier == null || value == null
                ? change.apply(value)
                : carrier.map(value, content -> map(content, change));
    }

    /** The value, with the exception changed that it may yet fail by. */
    public static Object mapFailure(Object value, UnaryOperator<Throwable> change) {
        Carrier carrier = ofValue(value);
        return carrier == null ? value : carrier.mapFailure(value, change);
    }

    static @Nullable Carrier ofValue(@Nullable Object value) {
        return value == null || value instanceof Result<?, ?> ? null : of(value.getClass());
    }

    static @Nullable Carrier of(Class<?> type) {
        for (Carrier carrier : ALL) {
            if (carrier.type().isAssignableFrom(type)) {
                return carrier;
            }
        }
        return HAS_REACTOR && !type.getName().startsWith("java.")
                ? REACTIVE.get(type).orElse(null)
                : null;
    }

    private static @Nullable ResolvableType nextLayer(ResolvableType type) {
        Class<?> wrapper =
                Result.class.isAssignableFrom(type.toClass()) ? Result.class : UnreadCarriers.ofMvc(type.toClass());
        return wrapper == null ? carried(type) : type.as(wrapper).getGeneric(0);
    }

    private static List<Carrier> present() {
        List<Carrier> carriers =
                new ArrayList<>(List.of(new StageCarrier(), new FutureCarrier(), new OptionalCarrier()));
        if (isPresent("org.springframework.http.HttpEntity")) {
            carriers.add(new EntityCarrier());
        }

        return List.copyOf(carriers);
    }

    static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, Carriers.class.getClassLoader());
    }
}
