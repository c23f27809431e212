package dev.risky.spring.json;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** The twin of {@link Jackson2Tokens}: the two Jacksons have the same shape, but share no types. */
record Jackson3Tokens(JsonParser in) implements Tokens<JacksonException> {

    static final ObjectMapper PLAIN = JsonMapper.builder()
            .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
            .build();

    static ResolvableType toSpring(JavaType type) {
        return Jacksons.toSpring(
                type, JavaType::getRawClass, generic -> generic.getBindings().getTypeParameters());
    }

    @Override
    public int current() {
        return in.currentTokenId();
    }

    @Override
    public int next() {
        if (in.nextToken() == null) {
            throw new IllegalArgumentException("The JSON ends too early.");
        }
        return current();
    }

    @Override
    public String name() {
        return in.currentName();
    }

    @Override
    public @Nullable Object scalar() {
        return switch (in.currentToken()) {
            case VALUE_STRING -> in.getString();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> in.getNumberValueExact();
            case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
            default -> in.getEmbeddedObject();
        };
    }
}
