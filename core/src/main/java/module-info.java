/** {@code Result}, {@code Failure} and the annotations that the Spring Boot starter acts on. */
module dev.risky {
    requires transitive org.jspecify;

    exports dev.risky;
    exports dev.risky.annotation;
}
