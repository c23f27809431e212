package dev.risky.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.TestTemplate;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.Resources;

/**
 * Runs a test once as it is, and then once for each way in which one of its calls can fail.
 *
 * <pre>
 * &#64;ErrorPathsTest({Inventory.class, Payments.class})
 * void anOrderIsWholeOrAbsent() {
 *     Result&lt;PlacedOrder, OrderError&gt; result = orders.place(cart);
 *     assertThat(orderRepository.count()).isEqualTo(result.isOk() ? 1 : 0);
 * }
 * </pre>
 *
 * <p>The first run records each call of a {@code @Risky} method of the named beans. In each later run, one of those calls
 * gives one variant of its error type in place of running its body. A parameter of type {@link Injection} tells the test
 * which run it is in.
 *
 * <p>Calls on any thread count, such as a server's. So JUnit runs no other test at the same time as this one.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@TestTemplate
@ExtendWith(ErrorPathsExtension.class)
@Execution(ExecutionMode.SAME_THREAD)
@ResourceLock(Resources.GLOBAL)
public @interface ErrorPathsTest {

    /** The types of the beans whose calls are to fail. Facades and HTTP clients count too. */
    Class<?>[] value();

    /**
     * Whether each 5xx variant gets one more run, in which the body does run and the Err replaces its answer. That is what
     * the caller sees when another service has done the work, and its response is lost.
     */
    boolean lostAnswers() default false;

    /** The most runs that the test may need, the first one included. */
    int maxRuns() default 500;
}
