package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Call;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import java.util.ArrayList;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.ProxyFactory;

/** What must survive when Risky arranges a method's chain. */
class AdvisorChainTest {
    static class Seen implements Tap<ShopError> {
        final List<ShopError> errors = new ArrayList<>();

        @Override
        public void accept(ShopError error, Call call) {
            errors.add(error);
        }
    }

    static class Numbers {
        @Risky
        @ErrorPath(Seen.class)
        public Result<Integer, ShopError> parse(String text) {
            return Result.ok(Integer.parseInt(text));
        }

        @Risky
        @ErrorPath(Seen.class)
        public Result<List<Class<?>>, ShopError> callers() {
            return Result.ok(StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                    .walk(frames -> frames.<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                            .toList()));
        }
    }

    @Aspect
    static class Trimming {
        @Around("execution(* parse(String)) && within(dev.risky..*) && args(text)")
        Object trim(ProceedingJoinPoint call, String text) throws Throwable {
            return call.proceed(new Object[] {text.strip()});
        }
    }

    @Test
    void theApplicationsOwnAspectsAndLaterAdviceStillRun() {
        try (App app = App.start(Numbers.class, Seen.class, Trimming.class)) {
            Numbers numbers = app.bean(Numbers.class);
            assertThat(numbers.parse(" 7 ")).isEqualTo(Result.ok(7));

            ((Advised) numbers).addAdvice((MethodInterceptor) call -> Result.ok(-1));
            assertThat(numbers.parse("7")).isEqualTo(Result.ok(-1));
        }
    }

    @Test
    void theAspectsThemselvesAreOnTheStackOfACall() {
        try (App app = App.start(Numbers.class, Seen.class)) {
            assertThat(app.bean(Numbers.class).callers().unwrap())
                    .containsSubsequence(RiskyAspect.class, TapAspect.class);
        }
    }

    record CallsWhenClosed(Numbers numbers) implements AutoCloseable {
        @Override
        public void close() {
            assertThat(numbers.parse("x").isErr()).isTrue();
        }
    }

    @Test
    void aFirstCallDuringShutDownWorksThoughNoBeanCanBeMade() {
        Seen seen;
        try (App app = App.start(Seen.class, Numbers.class, CallsWhenClosed.class)) {
            seen = app.bean(Seen.class);
        }
        assertThat(seen.errors).containsExactly(ShopError.Refusal.BAD_NUMBER);
    }

    @Test
    void theAspectsAlsoWorkOnAProxyThatIsNoBean() {
        try (App app = App.start(Seen.class)) {
            ProxyFactory factory = new ProxyFactory(new Numbers());
            factory.addAdvisor(app.bean(ResultAspectAdvisor.class));

            assertThat(((Numbers) factory.getProxy()).parse("x")).isEqualTo(Result.err(ShopError.Refusal.BAD_NUMBER));
            assertThat(app.bean(Seen.class).errors).containsExactly(ShopError.Refusal.BAD_NUMBER);
        }
    }
}
