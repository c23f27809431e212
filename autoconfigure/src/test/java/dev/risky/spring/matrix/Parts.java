package dev.risky.spring.matrix;

import dev.risky.annotation.Problem;
import java.io.IOException;

/** What the generated errors are made of. Each {@code ssn} and each exception's text is a secret. */
public final class Parts {

    /** Both markers start with this. */
    public static final String SECRET = "SECRET";

    public static final String SSN = SECRET + "-MEMBER";
    public static final String EXCEPTION_TEXT = SECRET + "-EXCEPTION";

    private Parts() {}

    public interface Public {}

    public interface Staff {}

    public enum Colour {
        RED
    }

    public record Person(String name, String ssn) {}

    /** Sealed, but no error. */
    public sealed interface Means {}

    public record Card(String name, String ssn) implements Means {}

    public record Coupon(String code, String ssn) implements Means {}

    @Problem(status = 404)
    public sealed interface Inner {}

    public record Gone(String name, String ssn) implements Inner {}

    public record Shut() implements Inner {}

    public record Attempt(int number, Exception failure) {}

    /** An inclusion rule that leaves every value out. */
    public static final class Never {
        @Override
        public boolean equals(Object value) {
            return true;
        }

        @Override
        public int hashCode() {
            return 0;
        }
    }

    public static final class Masked2 extends com.fasterxml.jackson.databind.JsonSerializer<Object> {
        @Override
        public void serialize(
                Object value,
                com.fasterxml.jackson.core.JsonGenerator out,
                com.fasterxml.jackson.databind.SerializerProvider context)
                throws IOException {
            out.writeNull();
        }
    }

    public static final class Masked3 extends tools.jackson.databind.ValueSerializer<Object> {
        @Override
        public void serialize(
                Object value,
                tools.jackson.core.JsonGenerator out,
                tools.jackson.databind.SerializationContext context) {
            out.writeNull();
        }
    }
}
