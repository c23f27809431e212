package dev.risky.spring.json.jackson3;

import static dev.risky.spring.compat.ForeignMember.JACKSON_3_DESERIALIZER_FACTORY;
import static dev.risky.spring.compat.ForeignMember.JACKSON_3_INJECTABLE_VALUES;
import static java.util.Objects.requireNonNull;

import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.JsonName;
import dev.risky.spring.json.mapping.JsonReading;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.InjectableValues;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.cfg.DeserializationContexts;
import tools.jackson.databind.deser.DeserializationContextExt;
import tools.jackson.databind.deser.DeserializerCache;
import tools.jackson.databind.deser.DeserializerFactory;
import tools.jackson.databind.deser.Deserializers;
import tools.jackson.databind.deser.std.NullifyingDeserializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.jsontype.TypeDeserializer;

/**
 * Reads what {@link ErrorContentWriter} writes. It never creates an exception, and tells the variants of a sealed type
 * by their codes.
 */
final class ErrorContentReader {

    private final @Nullable InjectableValues injected;
    private final DeserializationContexts contexts;
    private final Map<Class<?>, Map<String, JsonName>> names = new ConcurrentHashMap<>();

    /** Takes any context of the mapper. */
    ErrorContentReader(DeserializationContext mappers, Supplier<ErrorFormat> format) {
        this(
                (DeserializerFactory) requireNonNull(JACKSON_3_DESERIALIZER_FACTORY.get(mappers)),
                (InjectableValues) JACKSON_3_INJECTABLE_VALUES.get(mappers),
                format);
    }

    ErrorContentReader(
            DeserializerFactory deserializers, @Nullable InjectableValues injected, Supplier<ErrorFormat> format) {
        this.injected = injected;
        DeserializerFactory factory = deserializers.withAdditionalDeserializers(new Deserializers.Base() {
            @Override
            public @Nullable ValueDeserializer<?> findBeanDeserializer(
                    JavaType type, DeserializationConfig config, BeanDescription.Supplier bean) {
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
        this.contexts = new DeserializationContexts.DefaultImpl(
                ParserTokens.PLAIN.tokenStreamFactory(), factory, new DeserializerCache());
    }

    /** The one whose context this is, if it is inside an error already. */
    static @Nullable ErrorContentReader around(DeserializationContext context) {
        return (ErrorContentReader) context.getAttribute(ErrorContentReader.class);
    }

    JsonReading at(DeserializationConfig config, @Nullable BeanProperty property) {
        DeserializationConfig inside = config.withAttribute(ErrorContentReader.class, this)
                .withoutFeatures(
                        DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT);
        boolean isNested = config.getAttributes().getAttribute(ErrorContentReader.class) != null;
        return new PropertyReading(
                isNested ? inside : inside.without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES), property);
    }

    private final class PropertyReading implements JsonReading {

        private final DeserializationConfig config;
        private final @Nullable BeanProperty property;

        PropertyReading(DeserializationConfig config, @Nullable BeanProperty property) {
            this.config = config;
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
            DeserializationContextExt context = context();
            try (JsonParser in =
                    context.tokenStreamFactory().createParser(context, ParserTokens.PLAIN.writeValueAsBytes(tree))) {
                context.assignParser(in);
                in.nextToken();
                ValueDeserializer<Object> deserializer = context.findContextualValueDeserializer(type, property);
                TypeDeserializer typing = isTyped ? context.findTypeDeserializer(type) : null;
                return typing == null
                        ? deserializer.deserialize(in, context)
                        : deserializer.deserializeWithType(in, context, typing);
            } catch (JacksonException misfit) {
                throw new IllegalArgumentException(misfit.getMessage(), misfit);
            }
        }

        @Override
        public Map<String, JsonName> names(Class<?> type) {
            return names.computeIfAbsent(type, key -> {
                BeanDescription described = context().introspectBeanDescription(config.constructType(type));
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
                TypeDeserializer typing = context().findTypeDeserializer(config.constructType(Object.class));
                JavaType type =
                        typing == null ? null : typing.getTypeIdResolver().typeFromId(context(), id);
                return type == null ? null : type.getRawClass();
            } catch (JacksonException refused) {
                throw new IllegalArgumentException(refused.getMessage(), refused);
            }
        }

        @Override
        public JsonReading strict() {
            return new PropertyReading(config.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES), property);
        }

        private DeserializationContextExt context() {
            return contexts.createContext(config, null, injected);
        }
    }
}
