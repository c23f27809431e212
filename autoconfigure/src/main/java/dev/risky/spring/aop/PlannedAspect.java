package dev.risky.spring.aop;

import dev.risky.spring.plan.MethodPlan;
import java.io.Serializable;
import java.lang.reflect.Method;
import org.aspectj.lang.ProceedingJoinPoint;
import org.jspecify.annotations.Nullable;

/**
 * An aspect that chooses its methods itself, through an {@link AspectAdvisor}. An AspectJ expression cannot see an
 * annotation on an interface, an overridden method or another annotation; and it is tried on every method of every bean.
 */
interface PlannedAspect extends Serializable {

    /** Matches nothing, so that a context which does read the aspect does not run it a second time. */
    String LEFT_TO_THE_ADVISOR = "!within(*)";

    /** Asked while proxies are being made, when no plan can be. */
    boolean matches(Method invoked, Class<?> beanClass);

    /** The last word, asked at a method's first call. */
    boolean serves(MethodPlan plan);

    /** The join point is a {@link PlannedJoinPoint}. */
    @Nullable
    Object around(ProceedingJoinPoint call) throws Throwable;
}
