package dev.risky.spring.json.jackson2;

import static dev.risky.spring.compat.ForeignMember.JACKSON_2_INJECTABLE_VALUES;

import com.fasterxml.jackson.annotation.JsonInclude;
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
import com.fasterxml.jackson.databind.type.TypeFactory;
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

    private final Supplier<ErrorFormat> format;
    private final @Nullable InjectableValues injectables;
    private final DefaultDeserializationContext contextTemplate;
    private final Map<Class<?>, Map<String, JsonName>> names = new ConcurrentHashMap<>();

    /** Copies the deserializers of the mapper that the context belongs to. */
    ErrorContentReader(DeserializationContext mapperContext, Supplier<ErrorFormat> format) {
        this.format = format;
        this.injectables = (InjectableValues) JACKSON_2_INJECTABLE_VALUES.get(mapperContext);
        DeserializerFactory factory = mapperContext.getFactory().withAdditionalDeserializers(new Deserializers.Base() {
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
        this.contextTemplate = new DefaultDeserializationContext.Impl(factory);
    }

    /** Reads an error from its stored form. An error inside another error is read by the outer error's reader. */
    Object fromTree(
            @Nullable Object tree,
            ResolvableType declared,
            DeserializationContext context,
            @Nullable ObjectCodec codec,
            @Nullable BeanProperty property) {
        return context.getAttribute(ErrorContentReader.class) instanceof ErrorContentReader outer
                ? format.get()
                        .partFromTree(tree, declared, new PropertyReading(outer, context.getConfig(), codec, property))
                : format.get().fromTree(tree, declared, forProperty(context.getConfig(), codec, property));
    }

    JsonReading forProperty(
            DeserializationConfig config, @Nullable ObjectCodec codec, @Nullable BeanProperty property) {
        DeserializationConfig errorConfig = config.withAttribute(ErrorContentReader.class, this)
                .withoutFeatures(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT);
        return new PropertyReading(this, errorConfig, codec, property);
    }

    private record PropertyReading(
            ErrorContentReader reader,
            DeserializationConfig config,
            @Nullable ObjectCodec codec,
            @Nullable BeanProperty property)
            implements JsonReading {

        @Override
        public Object read(Object tree, ResolvableType declared, @Nullable Class<?> variant) {
            TypeFactory types = config.getTypeFactory();
            JavaType base = types.constructType(declared.getType());
            JavaType type = variant == null ? base : types.constructSpecializedType(base, variant);
            try (JsonParser in = ParserTokens.PLAIN.createParser(ParserTokens.PLAIN.writeValueAsBytes(tree))) {
                in.setCodec(codec);
                DeserializationContext context = reader.contextTemplate.createInstance(config, in, reader.injectables);
                in.nextToken();
                JsonDeserializer<Object> deserializer = context.findContextualValueDeserializer(type, property);
                TypeDeserializer typing = variant == null ? config.findTypeDeserializer(type) : null;
                return typing == null
                        ? deserializer.deserialize(in, context)
                        : deserializer.deserializeWithType(in, context, typing);
            } catch (IOException mismatch) {
                throw new IllegalArgumentException(mismatch.getMessage(), mismatch);
            }
        }

        @Override
        public Map<String, JsonName> names(Class<?> type) {
            return reader.names.computeIfAbsent(type, this::introspect);
        }

        private Map<String, JsonName> introspect(Class<?> type) {
            BeanDescription bean = config.introspect(config.constructType(type));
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
                TypeDeserializer typing = config.findTypeDeserializer(config.constructType(Object.class));
                JavaType type = typing == null
                        ? null
                        : typing.getTypeIdResolver().typeFromId(reader.contextTemplate.createDummyInstance(config), id);
                return type == null ? null : type.getRawClass();
            } catch (IOException refused) {
                throw new IllegalArgumentException(refused.getMessage(), refused);
            }
        }

        @Override
        public JsonReading strict() {
            return new PropertyReading(
                    reader, config.with(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES), codec, property);
        }
    }
}
