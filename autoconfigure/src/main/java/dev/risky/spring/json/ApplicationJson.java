package dev.risky.spring.json;

import dev.risky.spring.Internal;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.util.ClassUtils;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Finds the mapper that the application really uses, on first use: that is after the beans it needs exist. */
@Internal
public final class ApplicationJson {

    private static final String JACKSON_2 = "com.fasterxml.jackson.databind.ObjectMapper";
    private static final String JACKSON_3 = "tools.jackson.databind.ObjectMapper";
    private static final String MVC_ADAPTER =
            "org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter";

    private static final String WEBFLUX = "org.springframework.web.reactive.DispatcherHandler";

    private final ListableBeanFactory beans;
    private final ErrorFormat format;
    private final @Nullable ClassLoader loader;
    private final SingletonSupplier<JsonMapping> mapping = SingletonSupplier.of(this::find);

    /** It forgets, as an application may make a mapper for each client, and a client for each call. */
    private final Map<Object, JsonMapping> ofOthers = new ConcurrentReferenceHashMap<>();

    ApplicationJson(ListableBeanFactory beans, @Nullable ClassLoader loader) {
        this.format = lazy(SingletonSupplier.of(() -> beans.getBean(ErrorFormat.class)));
        this.beans = beans;
        this.loader = loader;
    }

    public JsonMapping mapping() {
        return mapping.obtain();
    }

    ErrorFormat format() {
        return format;
    }

    /** The mapping of a message converter's or a codec's mapper, if it has a Jackson. */
    public Optional<JsonMapping> mappingOf(Object converter) {
        return mapperOf(converter).findFirst().map(mapper -> ofOthers.computeIfAbsent(mapper, this::around));
    }

    /** Whether a message converter or a codec has a mapper of either Jackson. */
    public static boolean usesJackson(Object converter) {
        return mapperOf(converter).findAny().isPresent();
    }

    /** The format needs the mapper, whose modules need the format. */
    private static ErrorFormat lazy(Supplier<ErrorFormat> format) {
        return new ErrorFormat() {
            @Override
            public @Nullable Object toTree(Object error, ResolvableType declared, JsonWriting json) {
                return format.get().toTree(error, declared, json);
            }

            @Override
            public @Nullable Object toResponseTree(Object error, ResolvableType declared, JsonWriting json) {
                return format.get().toResponseTree(error, declared, json);
            }

            @Override
            public @Nullable Object withCode(Object variant, @Nullable Object written) {
                return format.get().withCode(variant, written);
            }

            @Override
            public Object fromTree(@Nullable Object tree, ResolvableType declared, JsonReading json) {
                return format.get().fromTree(tree, declared, json);
            }

            @Override
            public Object partFromTree(@Nullable Object tree, ResolvableType declared, JsonReading json) {
                return format.get().partFromTree(tree, declared, json);
            }
        };
    }

    /** The web stack's converter comes first, as it may have a mapper that is no bean. */
    private JsonMapping find() {
        Stream<Object> ofConverters = ClassUtils.isPresent(MVC_ADAPTER, loader) ? Mvc.mappers(beans) : Stream.empty();
        Stream<Object> ofBeans = Stream.of(JACKSON_3, JACKSON_2)
                .filter(name -> ClassUtils.isPresent(name, loader))
                .<Object>map(name -> beans.getBeanProvider(ClassUtils.resolveClassName(name, loader))
                        .getIfUnique())
                .filter(Objects::nonNull);
        Stream<Object> ofCodecs = ClassUtils.isPresent(WEBFLUX, loader) ? WebFlux.mappers(beans) : Stream.empty();
        return Stream.concat(Stream.concat(ofConverters, ofCodecs), ofBeans)
                .findFirst()
                .map(this::around)
                .orElseGet(PlainMapping::new);
    }

    private JsonMapping around(Object mapper) {
        return isJackson3(mapper) ? Jackson3Mapping.of(mapper, format) : Jackson2Mapping.of(mapper, format);
    }

    /** By name, since the converter for Jackson 3 is not in the Spring that this compiles against. */
    private static Stream<Object> mapperOf(Object converter) {
        return Stream.of("getMapper", "getObjectMapper")
                .map(name -> ClassUtils.getMethodIfAvailable(converter.getClass(), name))
                .filter(getter ->
                        getter != null && getter.getReturnType().getName().contains(".jackson."))
                .map(getter -> ReflectionUtils.invokeMethod(getter, converter));
    }

    private boolean isJackson3(Object mapper) {
        return ClassUtils.isPresent(JACKSON_3, loader)
                && ClassUtils.resolveClassName(JACKSON_3, loader).isInstance(mapper);
    }

    private static final class Mvc {

        static Stream<Object> mappers(ListableBeanFactory beans) {
            return beans.getBeanProvider(RequestMappingHandlerAdapter.class).stream()
                    .flatMap(adapter -> adapter.getMessageConverters().stream())
                    .filter(converter -> converter.canWrite(Map.class, MediaType.APPLICATION_JSON))
                    .flatMap(ApplicationJson::mapperOf);
        }
    }

    private static final class WebFlux {
        static Stream<Object> mappers(ListableBeanFactory beans) {
            return beans.getBeanProvider(ServerCodecConfigurer.class).stream()
                    .flatMap(codecs -> codecs.getWriters().stream())
                    .filter(writer -> writer.canWrite(ResolvableType.forClass(Map.class), MediaType.APPLICATION_JSON))
                    .flatMap(writer -> writer instanceof EncoderHttpMessageWriter<?> encoding
                            ? mapperOf(encoding.getEncoder())
                            : Stream.empty());
        }
    }
}
