package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.spring.App;
import dev.risky.spring.Reply;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.oauth2.server.resource.InvalidBearerTokenException;
import org.springframework.security.web.server.SecurityWebFilterChain;
import reactor.core.publisher.Mono;

/** A resource server that also has a login form, with no set-up for Risky. */
class SecurityOnWebFluxTest {

    private static App app;

    static class Rules {
        @Bean
        SecurityWebFilterChain rules(ServerHttpSecurity http) {
            ReactiveAuthenticationManager tokens = token -> "good".equals(token.getCredentials())
                    ? Mono.just(new TestingAuthenticationToken("u", "", "ROLE_USER"))
                    : Mono.error(new InvalidBearerTokenException("Expired"));
            return http.authorizeExchange(paths -> paths.anyExchange().hasRole("ADMIN"))
                    .authenticationManager(tokens)
                    .formLogin(Customizer.withDefaults())
                    .oauth2ResourceServer(server -> server.authenticationManagerResolver(exchange -> Mono.just(tokens)))
                    .build();
        }
    }

    @BeforeAll
    static void start() {
        app = App.react(HandlersTest.OwnLoops.class, Rules.class, "test.with=security");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void aMissingTokenIsAProblemWithSecuritysHeaders() {
        Reply reply = app.get("/orders").isProblem(401, "unauthenticated");

        assertThat(reply.header("WWW-Authenticate")).startsWith("Bearer");
        assertThat(reply.header("X-Content-Type-Options")).isEqualTo("nosniff");
    }

    @Test
    void aBadTokenIsAProblemThatKeepsItsChallenge() {
        Reply reply = app.get("/orders", "Authorization", "Bearer bad").isProblem(401, "unauthenticated");

        assertThat(reply.header("WWW-Authenticate")).contains("invalid_token");
    }

    @Test
    void aTokenWithoutTheRoleIsAProblemThatKeepsItsChallenge() {
        Reply reply = app.get("/orders", "Authorization", "Bearer good").isProblem(403, "forbidden");

        assertThat(reply.header("WWW-Authenticate")).startsWith("Bearer");
    }

    @Test
    void aBrowserIsStillSentToTheLoginForm() {
        assertThat(app.get("/orders", "Accept", "text/html").header("Location")).isEqualTo("/login");
    }
}
