package dev.risky.spring.json;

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
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** The reverse of {@link Jackson2Writing}. It never makes an exception, and tells the variants of a sealed type by their codes. */
final class Jackson2Reading {

    private final @Nullable InjectableValues injected;
    private final DefaultDeserializationContext cache;
    private final Map<Class<?>, Map<String, JsonName>> names = new ConcurrentHashMap<>();

    /** Takes any context of the mapper. */
    Jackson2Reading(DeserializationContext mappers, ErrorFormat format) {
        this.injected = Jacksons.field(mappers, "_injectableValues", InjectableValues.class);
        DeserializerFactory factory = mappers.getFactory().withAdditionalDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable JsonDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription bean) {
                if (type.isThrowable()) {
                    return NullifyingDeserializer.instance;
                }
                return type.isAbstract() && hasDeserializerFor(config, type.getRawClass())
                        ? new Jackson2Reader(format, type)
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
    static @Nullable Jackson2Reading around(DeserializationContext context) {
        return (Jackson2Reading) context.getAttribute(Jackson2Reading.class);
    }

    JsonReading at(DeserializationConfig config, @Nullable ObjectCodec codec, @Nullable BeanProperty property) {
        DeserializationConfig inside = config.withAttribute(Jackson2Reading.class, this)
                .withoutFeatures(
                        DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT);
        return new Placed(
                around(config) ? inside : inside.without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES),
                codec,
                property);
    }

    private static boolean around(DeserializationConfig config) {
        return config.getAttributes().getAttribute(Jackson2Reading.class) != null;
    }

    private final class Placed implements JsonReading {

        private final DeserializationConfig config;
        private final @Nullable ObjectCodec codec;
        private final @Nullable BeanProperty property;

        Placed(DeserializationConfig config, @Nullable ObjectCodec codec, @Nullable BeanProperty property) {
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
            try (JsonParser in = Jackson2Tokens.PLAIN.createParser(Jackson2Tokens.PLAIN.writeValueAsBytes(tree))) {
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
            return new Placed(config.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES), codec, property);
        }
    }
}
