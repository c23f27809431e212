package dev.risky.spring.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** Trees from and to Jackson's streams. No rule of the application's mapper applies to a tree. */
record Jackson2Tokens(JsonParser in) implements Tokens<IOException> {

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
    public int next() throws IOException {
        if (in.nextToken() == null) {
            throw new IllegalArgumentException("The JSON ends too early.");
        }
        return current();
    }

    @Override
    public String name() throws IOException {
        return in.currentName();
    }

    @Override
    public @Nullable Object scalar() throws IOException {
        return switch (in.currentToken()) {
            case VALUE_STRING -> in.getText();
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> in.getNumberValueExact();
            case VALUE_TRUE, VALUE_FALSE -> in.getBooleanValue();
            default -> in.getEmbeddedObject();
        };
    }
}
