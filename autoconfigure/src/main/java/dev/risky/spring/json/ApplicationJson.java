package dev.risky.spring.json;

import static dev.risky.spring.compat.JacksonConverters.mapperOf;

import dev.risky.spring.Internal;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.JsonMapping;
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
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Finds the JSON mapper that the application really uses. It looks on first use, when the mapper's beans exist. */
@Internal
public final class ApplicationJson {

    private static final String JACKSON_2 = "com.fasterxml.jackson.databind.ObjectMapper";
    private static final String JACKSON_3 = "tools.jackson.databind.ObjectMapper";
    private static final String MVC_ADAPTER =
            "org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter";

    private static final String WEBFLUX = "org.springframework.web.reactive.DispatcherHandler";

    private final ListableBeanFactory beans;
    private final Supplier<ErrorFormat> format;
    private final @Nullable ClassLoader loader;
    private final SingletonSupplier<JsonMapping> mapping = SingletonSupplier.of(this::findMapping);

    /**
     * Holds soft references, because an application may create a mapper for each client, and a client for each call.
     */
    private final Map<Object, JsonMapping> mappingsByMapper = new ConcurrentReferenceHashMap<>();

    ApplicationJson(ListableBeanFactory beans, @Nullable ClassLoader loader) {
        this.format = SingletonSupplier.of(() -> beans.getBean(ErrorFormat.class));
        this.beans = beans;
        this.loader = loader;
    }

    public JsonMapping mapping() {
        return mapping.obtain();
    }

    /** Returns the mapping for the mapper of a message converter or a codec, if that uses Jackson. */
    public Optional<JsonMapping> mappingOf(Object converter) {
        return mapperOf(converter).map(mapper -> mappingsByMapper.computeIfAbsent(mapper, this::createMapping));
    }

    /** Returns whether a message converter or a codec has a mapper of either Jackson version. */
    public static boolean usesJackson(Object converter) {
        return mapperOf(converter).isPresent();
    }

    /** Prefers the mapper of the web stack to a mapper bean, because the web stack may have one that is no bean. */
    private JsonMapping findMapping() {
        Stream<Object> ofConverters = ClassUtils.isPresent(MVC_ADAPTER, loader) ? Mvc.mappers(beans) : Stream.empty();
        Stream<Object> ofBeans = Stream.of(JACKSON_3, JACKSON_2)
                .filter(name -> ClassUtils.isPresent(name, loader))
                .<Object>map(name -> beans.getBeanProvider(ClassUtils.resolveClassName(name, loader))
                        .getIfUnique())
                .filter(Objects::nonNull);
        Stream<Object> ofCodecs = ClassUtils.isPresent(WEBFLUX, loader) ? WebFlux.mappers(beans) : Stream.empty();
        return Stream.concat(Stream.concat(ofConverters, ofCodecs), ofBeans)
                .findFirst()
                .map(this::createMapping)
                .orElseGet(PlainMapping::new);
    }

    private JsonMapping createMapping(Object mapper) {
        return ClassUtils.isPresent(JACKSON_3, loader)
                        && ClassUtils.resolveClassName(JACKSON_3, loader).isInstance(mapper)
                ? new dev.risky.spring.json.jackson3.JacksonMapping(mapper, format)
                : new dev.risky.spring.json.jackson2.JacksonMapping(mapper, format);
    }

    private static final class Mvc {

        static Stream<Object> mappers(ListableBeanFactory beans) {
            return beans.getBeanProvider(RequestMappingHandlerAdapter.class).stream()
                    .flatMap(adapter -> adapter.getMessageConverters().stream())
                    .filter(converter -> converter.canWrite(Map.class, MediaType.APPLICATION_JSON))
                    .flatMap(converter -> mapperOf(converter).stream());
        }
    }

    private static final class WebFlux {
        static Stream<Object> mappers(ListableBeanFactory beans) {
            return beans.getBeanProvider(ServerCodecConfigurer.class).stream()
                    .flatMap(codecs -> codecs.getWriters().stream())
                    .filter(writer -> writer.canWrite(ResolvableType.forClass(Map.class), MediaType.APPLICATION_JSON))
                    .flatMap(writer -> writer instanceof EncoderHttpMessageWriter<?> encoding
                            ? mapperOf(encoding.getEncoder()).stream()
                            : Stream.empty());
        }
    }
}
