package dev.risky.spring.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.service.annotation.GetExchange;
import org.springframework.web.service.registry.HttpServiceProxyRegistry;
import org.springframework.web.service.registry.ImportHttpServices;

class ServiceGroupsTest {
    interface Stock {
        @GetExchange("/")
        Result<List<Long>, ShopError> levels();

        @GetExchange("/")
        String plain();
    }

    @ImportHttpServices(group = "stock", types = Stock.class)
    static class Groups {}

    @Test
    void aGroupNeedsNoSetUp() throws IOException {
        try (OddServer server = new OddServer();
                App app = App.start(
                        Groups.class,
                        App.Metered.class,
                        "risky.client.max-error-body=100B",
                        "spring.http.serviceclient.stock.base-url=" + server.address())) {
            Stock stock = app.bean(Stock.class);
            server.answers(200, "[1]", "Content-Type: application/json");
            assertThat(stock.levels()).isEqualTo(Result.ok(List.of(1L)));

            server.answers(409, "{\"code\":\"out-of-stock\",\"sku\":\"A\",\"available\":1}");
            assertThat(app.bean(HttpServiceProxyRegistry.class)
                            .getClient(Stock.class)
                            .levels())
                    .isEqualTo(Result.err(new ShopError.OutOfStock("A", 1)));
            assertThatThrownBy(stock::plain).isInstanceOf(HttpClientErrorException.Conflict.class);

            server.answers(400, "x".repeat(1000));
            assertThatThrownBy(stock::levels)
                    .isInstanceOfSatisfying(
                            HttpClientErrorException.class,
                            thrown -> assertThat(thrown.getResponseBodyAsByteArray())
                                    .hasSize(100));
            assertThat(app.count("risky.calls", "class", "Stock")).isEqualTo(3);
        }
    }
}
