package dev.risky.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Turns what a bean's method throws into an Err of its error type, lets it use {@code orReturn()}, and counts its
 * calls. The method returns a {@code Result}, alone or inside a {@code CompletionStage}, an {@code Optional} or a
 * {@code ResponseEntity}. On a type, this covers every method that does. It also works on an interface, and as a
 * meta-annotation.
 *
 * <p>The first rule that fits an exception decides:
 *
 * <ol>
 *   <li>An {@code Error}, an exception that steers a framework, such as a Spring Security denial, and the types in {@link #except} are rethrown.
 *   <li>An {@code ErrException} or early return gives its own error, if that is of the error type, or else that
 *       error in the {@link From} variant that wraps it.
 *   <li>The {@link Catches} variant or {@code ExceptionTranslator} for the closest exception type converts it.
 *   <li>If the error type is {@code Failure}, it gets a built-in translation, or is {@code unexpected}.
 *   <li>An exception that is of the error type is the error.
 *   <li>Anything else is rethrown.
 * </ol>
 *
 * <p>Risky looks through {@code CompletionException} and {@code ExecutionException}. A stage is converted whether the
 * method throws at once or the stage fails later. Cancelling the returned future cancels the original, and counts as
 * thrown. A method that returns null gets an {@code IllegalStateException} that names it. An empty {@code Optional} and
 * an entity with no body count as ok, and get no tap.
 *
 * <p>Spring and JPA wrap a failed commit. The rules then take the outermost exception that one of them names, and a
 * conversion for {@code Exception} or {@code RuntimeException} gets the wrapper. A method that has joined a transaction
 * and returned an Ok counts as committed, so what its other advice then throws is not converted.
 *
 * <p>Logging, tracing or counting an error never changes the outcome of a call, even if an appender, a tracer or a
 * registry throws.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Risky {

    /** Exceptions that are rethrown, not converted; subclasses included. */
    Class<? extends Throwable>[] except() default {};
}
