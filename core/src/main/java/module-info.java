/** {@code Result}, {@code Failure}, the toolkit, and the annotations that the Spring Boot starter acts on. */
module dev.risky {
    requires transitive org.jspecify;
    requires static com.fasterxml.jackson.annotation;

    exports dev.risky;
    exports dev.risky.annotation;
    exports dev.risky.concurrent;
    exports dev.risky.process;
}
