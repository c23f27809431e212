package dev.risky.spring.json.jackson3;

import static dev.risky.spring.compat.ForeignMember.JACKSON_3_DESERIALIZER_FACTORY;
import static dev.risky.spring.compat.ForeignMember.JACKSON_3_INJECTABLE_VALUES;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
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
import tools.jackson.databind.type.TypeFactory;

/**
 * Reads what {@link ErrorContentWriter} writes. It never creates an exception, and tells the variants of a sealed type
 * by their codes.
 */
final class ErrorContentReader {

    private final Supplier<ErrorFormat> format;
    private final @Nullable InjectableValues injectables;
    private final DeserializationContexts contexts;
    private final Map<Class<?>, Map<String, JsonName>> names = new ConcurrentHashMap<>();

    /** Copies the deserializers of the mapper that the context belongs to. */
    ErrorContentReader(DeserializationContext mapperContext, Supplier<ErrorFormat> format) {
        this(
                (DeserializerFactory) requireNonNull(JACKSON_3_DESERIALIZER_FACTORY.get(mapperContext)),
                (InjectableValues) JACKSON_3_INJECTABLE_VALUES.get(mapperContext),
                format);
    }

    ErrorContentReader(
            DeserializerFactory deserializers, @Nullable InjectableValues injectables, Supplier<ErrorFormat> format) {
        this.format = format;
        this.injectables = injectables;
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

    /** Reads an error from its stored form. An error inside another error is read by the outer error's reader. */
    Object fromTree(
            @Nullable Object tree,
            ResolvableType declared,
            DeserializationContext context,
            @Nullable BeanProperty property) {
        return context.getAttribute(ErrorContentReader.class) instanceof ErrorContentReader outer
                ? format.get().partFromTree(tree, declared, new PropertyReading(outer, context.getConfig(), property))
                : format.get().fromTree(tree, declared, forProperty(context.getConfig(), property));
    }

    JsonReading forProperty(DeserializationConfig config, @Nullable BeanProperty property) {
        DeserializationConfig errorConfig = config.withAttribute(ErrorContentReader.class, this)
                .withoutFeatures(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT);
        return new PropertyReading(this, errorConfig, property);
    }

    private record PropertyReading(
            ErrorContentReader reader,
            DeserializationConfig config,
            @Nullable BeanProperty property) implements JsonReading {

        @Override
        public Object read(Object tree, ResolvableType declared, @Nullable Class<?> variant) {
            TypeFactory types = config.getTypeFactory();
            JavaType base = types.constructType(declared.getType());
            JavaType type = variant == null ? base : types.constructSpecializedType(base, variant);
            DeserializationContextExt context = context();
            try (JsonParser in =
                    context.tokenStreamFactory().createParser(context, ParserTokens.PLAIN.writeValueAsBytes(tree))) {
                context.assignParser(in);
                in.nextToken();
                ValueDeserializer<Object> deserializer = context.findContextualValueDeserializer(type, property);
                TypeDeserializer typing = variant == null ? context.findTypeDeserializer(type) : null;
                return typing == null
                        ? deserializer.deserialize(in, context)
                        : deserializer.deserializeWithType(in, context, typing);
            } catch (JacksonException mismatch) {
                throw new IllegalArgumentException(mismatch.getMessage(), mismatch);
            }
        }

        @Override
        public Map<String, JsonName> names(Class<?> type) {
            return reader.names.computeIfAbsent(type, this::introspect);
        }

        private Map<String, JsonName> introspect(Class<?> type) {
            BeanDescription bean = context().introspectBeanDescription(config.constructType(type));
            JsonName.Annotations ofClass = bean.getClassInfo()::getAnnotation;
            Map<String, JsonName> found = new HashMap<>();
            for (BeanPropertyDefinition definition : bean.findProperties()) {
                AnnotatedMember member = definition.getPrimaryMember();
                JsonName.Annotations ofMember = annotation -> member == null ? null : member.getAnnotation(annotation);
                JsonInclude.Value inclusion = config.getDefaultInclusion(type, definition.getRawPrimaryType());
                JsonName name = JsonName.of(definition.getName(), ofMember, ofClass, inclusion, JsonSerialize.class);
                found.put(definition.getInternalName(), name);
            }
            bean.getIgnoredPropertyNames().forEach(name -> found.putIfAbsent(name, JsonName.ignored(name)));
            return found;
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
            return new PropertyReading(
                    reader, config.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES), property);
        }

        private DeserializationContextExt context() {
            return reader.contexts.createContext(config, null, reader.injectables);
        }
    }
}
