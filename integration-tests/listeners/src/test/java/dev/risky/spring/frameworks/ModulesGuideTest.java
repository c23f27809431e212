package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.modulith.events.ApplicationModuleListener;
import org.springframework.transaction.annotation.Transactional;

/** Runs the code of the manual's page on modules. */
class ModulesGuideTest {

    sealed interface ShippingError {
        @Problem(status = 422, detail = "We do not ship to {country}")
        record NoCarrier(String country) implements ShippingError {}
    }

    sealed interface CheckoutError {
        @From
        record Shipping(ShippingError error) implements CheckoutError {}
    }

    public record CheckedOut(String country) {}

    static class Shipments {
        @EventListener
        public Result<Void, ShippingError> checkAddress(CheckedOut event) {
            return event.country().equals("FR")
                    ? Result.ok()
                    : Result.err(new ShippingError.NoCarrier(event.country()));
        }

        @ApplicationModuleListener
        public CompletableFuture<Result<Void, ShippingError>> ship(CheckedOut event) {
            return CompletableFuture.completedFuture(Result.err(new ShippingError.NoCarrier(event.country())));
        }
    }

    static class Checkout {
        @Autowired
        ApplicationEventPublisher events;

        @Risky
        @Transactional
        public Result<Void, CheckoutError> checkOut(String country) {
            events.publishEvent(new CheckedOut(country));
            return Result.ok();
        }
    }

    @Test
    void aPublisherGetsTheErrOfAPlainListenerButNotOfAModuleListener() {
        try (App app = App.start(
                ModulithTest.SetUp.class,
                Shipments.class,
                Checkout.class,
                "test.with=database,modulith",
                "spring.modulith.events.jdbc.schema-initialization.enabled=true")) {
            assertThat(app.bean(Checkout.class).checkOut("AQ"))
                    .isEqualTo(Result.err(new CheckoutError.Shipping(new ShippingError.NoCarrier("AQ"))));
            assertThat(app.bean(Checkout.class).checkOut("FR")).isEqualTo(Result.ok());
            assertThat(app.bean(JdbcTemplate.class)
                            .queryForList(
                                    "select serialized_event from event_publication where completion_date is null",
                                    String.class))
                    .singleElement()
                    .asString()
                    .contains("FR");
        }
    }
}
