package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.core.annotation.Order;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authentication.CredentialsExpiredException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class SecurityTest {

    private static final String[] USER = {"Authorization", "Basic dTpw"};
    private static App app;

    @Problem(status = 500)
    @Catches
    record CatchAll(Exception cause) {}

    @Risky
    @RestController
    static class Guarded {
        @PreAuthorize("hasRole('ADMIN')")
        @GetMapping({"/open/admin", "/browser/admin", "/own/admin", "/bearer/admin"})
        public Result<String, CatchAll> admin() {
            return Result.ok("secret");
        }

        @GetMapping("/open/deep")
        public Result<String, CatchAll> deep() {
            throw new AccessDeniedException("secret") {
                private static final long serialVersionUID = 1L;
            };
        }

        @GetMapping("/open/expired")
        public Result<String, Failure> expired() {
            throw new CredentialsExpiredException("secret");
        }
    }

    @EnableMethodSecurity
    static class Rules {
        @Bean
        @Order(1)
        SecurityFilterChain browser(HttpSecurity http) throws Exception {
            return http.securityMatcher("/browser/**")
                    .formLogin(Customizer.withDefaults())
                    .build();
        }

        @Bean
        @Order(2)
        SecurityFilterChain own(HttpSecurity http) throws Exception {
            return http.securityMatcher("/own/**")
                    .exceptionHandling(errors -> errors.authenticationEntryPoint((request, response, denial) -> {
                        response.setStatus(401);
                        response.getWriter().write("own");
                    }))
                    .build();
        }

        /** It answers as Spring Security's entry point for a resource server does. */
        @Bean
        @Order(3)
        SecurityFilterChain bearer(HttpSecurity http) throws Exception {
            return http.securityMatcher("/bearer/**")
                    .exceptionHandling(errors -> errors.authenticationEntryPoint((request, response, denial) -> {
                        response.setStatus(401);
                        response.setHeader("WWW-Authenticate", "Bearer");
                    }))
                    .build();
        }

        @Bean
        SecurityFilterChain api(HttpSecurity http) throws Exception {
            return http.authorizeHttpRequests(paths -> paths.requestMatchers("/open/**")
                            .permitAll()
                            .anyRequest()
                            .authenticated())
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(
                Guarded.class,
                Rules.class,
                "test.with=security",
                "spring.security.user.name=u",
                "spring.security.user.password=p");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void denialsAreNeverConverted() {
        assertThat(List.of(
                        app.get("/open/admin"),
                        app.get("/open/admin", USER),
                        app.get("/open/deep"),
                        app.get("/open/deep", USER),
                        app.get("/open/expired", USER)))
                .extracting(Reply::status)
                .containsExactly(401, 403, 401, 403, 401);
    }

    @Test
    void anApiClientGetsProblemsWithSecuritysChallenge() {
        assertThat(app.get("/closed").isProblem(401, "unauthenticated").header("WWW-Authenticate"))
                .startsWith("Basic");
        app.get("/open/admin").isProblem(401, "unauthenticated");
        app.get("/open/admin", USER).isProblem(403, "forbidden");
        app.post("/open/admin", "{}").isProblem(403, "forbidden");
        app.get("/open/nowhere").isProblem(404, "not-found");
    }

    @Test
    void aBearerChallengeAfterAHandlersDenialIsAProblem() {
        app.get("/bearer/admin").isProblem(401, "unauthenticated");
    }

    @Test
    void loginRedirectsAndOwnEntryPointsWin() {
        assertThat(app.get("/browser/admin").header("Location")).contains("/login");
        assertThat(app.get("/own/admin").text()).isEqualTo("own");
    }
}
