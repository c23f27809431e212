package dev.risky.spring.reactive;

import dev.risky.spring.App;
import java.util.stream.Stream;
import org.springframework.messaging.rsocket.RSocketRequester;
import org.springframework.util.MimeTypeUtils;

/** Starts an RSocket server on loopback, and connects to it. */
final class RSocketServer {

    private RSocketServer() {}

    static App start(Object... classesAndProperties) {
        return App.start(Stream.concat(
                        Stream.of(
                                "test.with=rsocket",
                                "spring.rsocket.server.address=127.0.0.1",
                                "spring.rsocket.server.port=0"),
                        Stream.of(classesAndProperties))
                .toArray());
    }

    static RSocketRequester connect(App server, String token) {
        return server.bean(RSocketRequester.Builder.class)
                .dataMimeType(MimeTypeUtils.APPLICATION_JSON)
                .setupData(token)
                .tcp(
                        "127.0.0.1",
                        server.context
                                .getEnvironment()
                                .getRequiredProperty("local.rsocket.server.port", Integer.class));
    }
}
