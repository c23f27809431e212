package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.client.OddServer;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.registry.HttpServiceGroup;
import org.springframework.web.service.registry.ImportHttpServices;
import reactor.core.publisher.Mono;

class WebClientGroupsTest {

    interface Stock {
        @GetExchange("/")
        Mono<Result<List<Long>, Trouble>> levels();
    }

    @ImportHttpServices(group = "stock", types = Stock.class, clientType = HttpServiceGroup.ClientType.WEB_CLIENT)
    static class Groups {}

    @Test
    void aGroupNeedsNoSetUp() throws IOException {
        try (OddServer server = new OddServer();
                App app = App.start(
                        Groups.class,
                        App.Metered.class,
                        "spring.http.serviceclient.stock.base-url=" + server.address())) {
            Mono<Result<List<Long>, Trouble>> levels = app.bean(Stock.class).levels();

            server.answers(200, "[1]", "Content-Type: application/json");
            assertThat(levels.block()).isEqualTo(Result.ok(List.of(1L)));
            server.answers(429, "{\"code\":\"busy\",\"seconds\":1}");
            assertThat(levels.block()).isEqualTo(Result.err(new Trouble.Busy(1)));
            assertThat(app.count("risky.calls", "class", "Stock")).isEqualTo(2);
        }
    }
}
