package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.spring.App;
import jakarta.servlet.ServletContext;
import java.util.stream.Stream;

/** The containers that the web tests run on. */
enum Server {
    TOMCAT,
    JETTY;

    App serve(Object... classesAndProperties) {
        App app = App.serve(Stream.concat(
                        Stream.of(classesAndProperties), this == JETTY ? Stream.of(OnJetty.class) : Stream.empty())
                .toArray());
        assertThat(app.bean(ServletContext.class).getServerInfo()).containsIgnoringCase(name());
        return app;
    }
}
