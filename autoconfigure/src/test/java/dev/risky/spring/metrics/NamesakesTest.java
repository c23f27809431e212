package dev.risky.spring.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Call;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.App;
import dev.risky.spring.client.RiskyClients;
import dev.risky.spring.facade.FacadeFactory;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Profile;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;
import org.springframework.web.service.annotation.GetExchange;

/** Classes with one simple name have separate series, under their full names. */
@SuppressWarnings("SameNameButDifferent") // The shared names are what is tested.
class NamesakesTest {

    record Event() {}

    static class Shop {
        @Component("shopOrders")
        static class Orders {
            @Risky
            @HappyPath(Audit.class)
            @HappyPath(Depot.Audit.class)
            public Result<String, Failure> place() {
                return Result.ok("placed");
            }

            @EventListener
            public Result<Void, Failure> on(Event event) {
                return Result.err(Failure.conflict("No"));
            }
        }

        @Component("shopAudit")
        static class Audit implements Tap<String> {
            @Override
            public void accept(String value, Call call) {
                throw new IllegalStateException();
            }
        }
    }

    static class Depot {
        @Component("depotOrders")
        static class Orders {
            @Risky
            @HappyPath(Audit.class)
            public Result<String, Failure> place() {
                return Result.ok("placed");
            }

            @EventListener
            public Result<Void, Failure> on(Event event) {
                return Result.ok();
            }
        }

        @Component("depotAudit")
        static class Audit implements Tap<String> {
            @Override
            public void accept(String value, Call call) {}
        }
    }

    @Risky
    static class Stock {
        public Result<String, Failure> take() {
            return Result.ok("taken");
        }
    }

    static class Plain {
        @Component("plainStock")
        static class Stock {
            @EventListener
            Object on(Event event) {
                return null;
            }
        }
    }

    static class Remote {
        interface Stock {
            @GetExchange("/stock")
            Result<String, Failure> take();
        }

        @Bean
        @Lazy
        Stock remoteStock(RiskyClients clients) {
            return clients.create(Stock.class, RestClient.create());
        }
    }

    static class Wrapped {
        /** The profile keeps it from the scan of every other test's application. */
        @Profile("never")
        @RiskyFacade(Legacy.class)
        interface Stock {
            Result<String, Failure> take();
        }

        @Bean
        @Lazy
        Stock wrappedStock(FacadeFactory facades) {
            return facades.create(Stock.class);
        }
    }

    static class Legacy {
        public String take() {
            return "taken";
        }
    }

    /** Its bean definition does not tell the class of its bean. */
    static class Hidden {
        @Risky
        static class Stock implements Supplier<Result<String, Failure>> {
            @Override
            public Result<String, Failure> get() {
                return Result.ok("taken");
            }
        }

        @Bean
        @Lazy
        Object hiddenStock() {
            return new Stock();
        }
    }

    private static List<String> classTags(App app, String meter) {
        return app.bean(MeterRegistry.class).find(meter).meters().stream()
                .map(series -> series.getId().getTag("class"))
                .distinct()
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, false", "true, true", "false, true"})
    void eachMeterAndTheEndpointTellThemApartInAnyOrder(boolean shopFirst, boolean lazy) {
        String shop = Shop.Orders.class.getName();
        String depot = Depot.Orders.class.getName();
        try (App app = App.start(
                shopFirst ? Shop.Orders.class : Depot.Orders.class,
                shopFirst ? Depot.Orders.class : Shop.Orders.class,
                Shop.Audit.class,
                Depot.Audit.class,
                Stock.class,
                App.Metered.class,
                "risky.metrics.timer=true",
                "spring.main.lazy-initialization=" + lazy)) {
            assertThat(app.bean(Shop.Orders.class).place().isOk()).isTrue();
            assertThatThrownBy(() -> app.context.publishEvent(new Event())).isInstanceOf(ErrException.class);

            for (String meter : List.of("risky.calls", "risky.calls.duration")) {
                assertThat(classTags(app, meter)).containsExactlyInAnyOrder(shop, depot, "Stock");
            }
            for (String meter : List.of("risky.calls", "risky.tap.failures", "risky.listener.errors")) {
                assertThat(classTags(app, meter)).contains(shop, depot).doesNotContain("Orders");
                assertThat(app.count(meter, "class", shop)).as(meter).isEqualTo(1);
                assertThat(app.count(meter, "class", depot)).as(meter).isZero();
            }
            assertThat(app.count("risky.tap.failures", "tap", Shop.Audit.class.getName()))
                    .isEqualTo(1);
            assertThat(app.bean(CallCounts.class).byMethod())
                    .extracting(method -> method.className() + " " + method.ok())
                    .containsExactlyInAnyOrder(shop + " 1", depot + " 0", "Stock 0");
        }
    }

    @Test
    void aNamesakeWithNoMetersChangesNoTag() {
        try (App app = App.start(Plain.Stock.class, Stock.class, App.Metered.class)) {
            app.context.publishEvent(new Event());

            assertThat(classTags(app, "risky.calls")).containsExactly("Stock");
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {Remote.class, Wrapped.class})
    void aLazyHttpInterfaceOrFacadeIsForeseen(Class<?> configuration) {
        Class<?> namesake = configuration.getDeclaredClasses()[0];
        try (App app = App.start(Stock.class, configuration, Legacy.class, App.Metered.class)) {
            assertThat(app.bean(Stock.class).take().isOk()).isTrue();
            assertThat(classTags(app, "risky.calls")).containsExactly(Stock.class.getName());

            app.bean(namesake);

            assertThat(classTags(app, "risky.calls"))
                    .containsExactlyInAnyOrder(Stock.class.getName(), namesake.getName());
            assertThat(app.count("risky.calls", "class", Stock.class.getName())).isEqualTo(1);
        }
    }

    @Test
    void aNamesakeThatCannotBeForeseenRenamesTheSeriesWhenItComes() {
        try (App app = App.start(Stock.class, Hidden.class, App.Metered.class)) {
            assertThat(classTags(app, "risky.calls")).containsExactly("Stock");

            app.context.getBean("hiddenStock");
            assertThat(app.bean(Stock.class).take().isOk()).isTrue();

            assertThat(classTags(app, "risky.calls"))
                    .containsExactlyInAnyOrder(Stock.class.getName(), Hidden.Stock.class.getName());
            assertThat(app.count("risky.calls", "class", Stock.class.getName())).isEqualTo(1);
        }
    }
}
