package dev.risky.spring.json.jackson2;

import static dev.risky.spring.compat.ForeignMember.JACKSON_2_INJECTABLE_VALUES;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.ObjectCodec;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.InjectableValues;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.deser.DeserializerFactory;
import com.fasterxml.jackson.databind.deser.Deserializers;
import com.fasterxml.jackson.databind.deser.std.NullifyingDeserializer;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.jsontype.TypeDeserializer;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.JsonName;
import dev.risky.spring.json.mapping.JsonReading;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * Reads what {@link ErrorContentWriter} writes. It never creates an exception, and tells the variants of a sealed type
 * by their codes.
 */
final class ErrorContentReader {

    private final @Nullable InjectableValues injected;
    private final DefaultDeserializationContext cache;
    private final Map<Class<?>, Map<String, JsonName>> names = new ConcurrentHashMap<>();

    /** Takes any context of the mapper. */
    ErrorContentReader(DeserializationContext mappers, Supplier<ErrorFormat> format) {
        this.injected = (InjectableValues) JACKSON_2_INJECTABLE_VALUES.get(mappers);
        DeserializerFactory factory = mappers.getFactory().withAdditionalDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable JsonDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription bean) {
                if (type.isThrowable()) {
                    return NullifyingDeserializer.instance;
                }
                return type.isAbstract() && hasDeserializerFor(config, type.getRawClass())
                        ? new ResultDeserializer(format, type)
                        : null;
            }

            @Override
            public boolean hasDeserializerFor(DeserializationConfig config, Class<?> type) {
                return !ErrorFormat.isContainer(type) && ErrorFormat.needsCode(ResolvableType.forClass(type));
            }
        });
        this.cache = new DefaultDeserializationContext.Impl(factory);
    }

    /** The one whose context this is, if it is inside an error already. */
    static @Nullable ErrorContentReader around(DeserializationContext context) {
        return (ErrorContentReader) context.getAttribute(ErrorContentReader.class);
    }

    JsonReading at(DeserializationConfig config, @Nullable ObjectCodec codec, @Nullable BeanProperty property) {
        DeserializationConfig inside = config.withAttribute(ErrorContentReader.class, this)
                .withoutFeatures(
                        DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT);
        boolean isNested = config.getAttributes().getAttribute(ErrorContentReader.class) != null;
        return new PropertyReading(
                isNested ? inside : inside.without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES), codec, property);
    }

    private final class PropertyReading implements JsonReading {

        private final DeserializationConfig config;
        private final @Nullable ObjectCodec codec;
        private final @Nullable BeanProperty property;

        PropertyReading(DeserializationConfig config, @Nullable ObjectCodec codec, @Nullable BeanProperty property) {
            this.config = config;
            this.codec = codec;
            this.property = property;
        }

        @Override
        public Object build(Map<?, ?> members, ResolvableType declared, Class<?> variant) {
            return read(
                    members,
                    config.getTypeFactory()
                            .constructSpecializedType(
                                    config.getTypeFactory().constructType(declared.getType()), variant),
                    false);
        }

        @Override
        public Object convert(Object tree, ResolvableType type) {
            return read(tree, config.getTypeFactory().constructType(type.getType()), true);
        }

        private Object read(Object tree, JavaType type, boolean isTyped) {
            try (JsonParser in = ParserTokens.PLAIN.createParser(ParserTokens.PLAIN.writeValueAsBytes(tree))) {
                in.setCodec(codec);
                DeserializationContext context = cache.createInstance(config, in, injected);
                in.nextToken();
                JsonDeserializer<Object> deserializer = context.findContextualValueDeserializer(type, property);
                TypeDeserializer typing = isTyped ? config.findTypeDeserializer(type) : null;
                return typing == null
                        ? deserializer.deserialize(in, context)
                        : deserializer.deserializeWithType(in, context, typing);
            } catch (IOException misfit) {
                throw new IllegalArgumentException(misfit.getMessage(), misfit);
            }
        }

        @Override
        public Map<String, JsonName> names(Class<?> type) {
            return names.computeIfAbsent(type, key -> {
                BeanDescription described = config.introspect(config.constructType(type));
                Map<String, JsonName> found = new HashMap<>();
                for (BeanPropertyDefinition own : described.findProperties()) {
                    AnnotatedMember member = own.getPrimaryMember();
                    found.put(
                            own.getInternalName(),
                            JsonName.of(
                                    own.getName(),
                                    annotation -> member == null ? null : member.getAnnotation(annotation),
                                    described.getClassInfo()::getAnnotation,
                                    config.getDefaultInclusion(type, own.getRawPrimaryType()),
                                    JsonSerialize.class));
                }
                described.getIgnoredPropertyNames().forEach(name -> found.putIfAbsent(name, JsonName.ignored(name)));
                return found;
            });
        }

        @Override
        public boolean mayLackAnyMember() {
            return config.getActiveView() != null || (property != null && JsonName.selects(property::getAnnotation));
        }

        @Override
        public @Nullable Class<?> typeOf(String id) {
            try {
                TypeDeserializer typing = config.findTypeDeserializer(config.constructType(Object.class));
                JavaType type = typing == null
                        ? null
                        : typing.getTypeIdResolver().typeFromId(cache.createDummyInstance(config), id);
                return type == null ? null : type.getRawClass();
            } catch (IOException refused) {
                throw new IllegalArgumentException(refused.getMessage(), refused);
            }
        }

        @Override
        public JsonReading strict() {
            return new PropertyReading(config.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES), codec, property);
        }
    }
}
