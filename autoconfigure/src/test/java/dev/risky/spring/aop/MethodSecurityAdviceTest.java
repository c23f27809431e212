package dev.risky.spring.aop;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PostFilter;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authorization.method.AuthorizeReturnObject;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.context.SecurityContextHolder;

class MethodSecurityAdviceTest {

    private static final Failure NO = Failure.notFound("No");
    private static App app;

    public static class Account {
        public String name() {
            return "a";
        }

        @PreAuthorize("hasRole('ADMIN')")
        public String balance() {
            return "secret";
        }

        @AuthorizeReturnObject
        public Result<Account, Failure> parent() {
            return Result.ok(new Account());
        }
    }

    @EnableMethodSecurity
    static class Secured {
        @PostFilter("filterObject == authentication.name")
        public Result<List<String>, Failure> rows(Result<List<String>, Failure> given) {
            return given;
        }

        @Risky
        @PreAuthorize("authentication.name == 'mine'")
        @PostFilter("filterObject == authentication.name")
        @PostAuthorize("returnObject.isErr() or returnObject.unwrap().size() > 0")
        public Result<List<String>, Failure> risky(Result<List<String>, Failure> given) {
            return Result.ok(given.orReturn());
        }

        @PostFilter("filterObject == authentication.name")
        public Object any(Object given) {
            return given;
        }

        @PostFilter("filterObject == authentication.name")
        public ResponseEntity<Result<List<String>, Failure>> entity() {
            return ResponseEntity.accepted().body(both());
        }

        @AuthorizeReturnObject
        public Result<Account, Failure> account(Result<Account, Failure> given) {
            return given;
        }

        @AuthorizeReturnObject
        public CompletableFuture<Result<List<Account>, Failure>> later() {
            return CompletableFuture.supplyAsync(() -> Result.ok(List.of(new Account())));
        }
    }

    private static Result<List<String>, Failure> both() {
        return Result.ok(new ArrayList<>(List.of("mine", "theirs")));
    }

    @BeforeAll
    static void start() {
        app = App.start(Secured.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    /** Each test has a thread of its own. */
    private static <T> T asUser(App signedIn, Class<T> bean) {
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("mine", "", "ROLE_USER"));
        return signedIn.bean(bean);
    }

    @Test
    void postFilterFiltersAnOksValue() {
        Secured secured = asUser(app, Secured.class);
        assertThat(List.of(
                        secured.rows(both()),
                        secured.risky(both()),
                        secured.any(both()),
                        secured.entity().getBody()))
                .containsOnly(Result.ok(List.of("mine")));
        assertThat(secured.any(both().unwrap())).isEqualTo(List.of("mine"));
        assertThat(List.of(secured.rows(Result.err(NO)), secured.risky(Result.err(NO)), secured.any(Result.err(NO))))
                .containsOnly(Result.err(NO));
    }

    @Test
    void authorizeReturnObjectSecuresAnOksValue() {
        Secured secured = asUser(app, Secured.class);
        for (Account account : List.of(
                secured.account(Result.ok(new Account())).unwrap(),
                secured.account(Result.ok(new Account())).unwrap().parent().unwrap(),
                secured.later().join().unwrap().get(0))) {
            assertThat(account.name()).isEqualTo("a");
            assertThatThrownBy(account::balance).isInstanceOf(AccessDeniedException.class);
        }
        assertThat(secured.account(Result.err(NO))).isEqualTo(Result.err(NO));
    }

    @EnableMethodSecurity
    static class Late {
        @PostFilter("filterObject == authentication.name")
        public CompletableFuture<Result<List<String>, Failure>> rows() {
            return completedFuture(both());
        }
    }

    @Test
    void postFilterOnAFutureFailsStartUp() {
        assertThat(App.refusal(() -> App.start(Late.class))).contains("Late.rows()", "@PostFilter cannot");
        try (App allowed = App.start(Late.class, "risky.allow=PostFilter")) {
            assertThatThrownBy(asUser(allowed, Late.class)::rows).hasMessageNotContaining("theirs");
        }
    }
}
