package dev.risky.spring.json.jackson2;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.risky.spring.json.mapping.Jacksons;
import dev.risky.spring.json.mapping.Tokens;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** Reads trees from a parser. No setting of the application's mapper applies to a tree. */
record ParserTokens(JsonParser in) implements Tokens<IOException> {

    static final ObjectMapper PLAIN = JsonMapper.builder()
            .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
            .build();

    static ResolvableType toSpring(JavaType type) {
        return Jacksons.toSpring(
                type, JavaType::getRawClass, generic -> generic.getBindings().getTypeParameters());
    }

    /** Reads the first value of a parser as a tree, and closes the parser. Returns null if there is no value. */
    static @Nullable Object readTree(JsonParser in) throws IOException {
        try (in) {
            return in.nextToken() == null ? null : new ParserTokens(in).tree();
        }
    }

    @Override
    public Kind current() {
        return switch (in.currentToken()) {
            case START_OBJECT -> Kind.START_OBJECT;
            case END_OBJECT -> Kind.END_OBJECT;
            case START_ARRAY -> Kind.START_ARRAY;
            case END_ARRAY -> Kind.END_ARRAY;
            case FIELD_NAME -> Kind.NAME;
            default -> Kind.SCALAR;
        };
    }

    @Override
    public Kind next() throws IOException {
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
