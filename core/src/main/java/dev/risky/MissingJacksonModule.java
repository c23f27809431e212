package dev.risky;

/**
 * Stops a Jackson mapper that lacks Risky's module. It would write an error as a bean, with the message and the stack of
 * any exception in it, and a {@link Failure} as an empty object.
 *
 * <p>Both Jackson 2 and 3 call a method that has {@code @JsonValue}. The JVM ignores an annotation whose class is absent, so
 * this module needs Jackson only to compile.
 */
final class MissingJacksonModule {

    private MissingJacksonModule() {}

    static IllegalStateException exception(String what) {
        return new IllegalStateException("This Jackson mapper cannot write " + what + ", as it lacks Risky's module."
                + " Declare the mapper as a bean, or register the bean riskyJackson2Module or riskyJackson3Module with it."
                + " Without Spring, give it a serializer for Result and Failure.");
    }
}
