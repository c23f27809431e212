package dev.risky.spring.events;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.data.domain.AbstractAggregateRoot;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.Repository;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.transaction.annotation.Transactional;

/** In a package of its own, since the tests of the data package scan theirs for repositories. */
class DomainEventsTest {

    record Placed(String name) {}

    @Entity(name = "purchase")
    static class Purchase extends AbstractAggregateRoot<Purchase> {
        @Id
        String name;

        Purchase() {}

        Purchase(String name) {
            this.name = name;
            registerEvent(new Placed(name));
        }
    }

    public interface Purchases extends Repository<Purchase, String> {
        default Result<Void, Failure> saveIfPaid(Purchase purchase) {
            return check(purchase);
        }

        @Risky
        @Transactional
        default Result<Void, Failure> saveEarly(Purchase purchase) {
            return Result.ok(check(purchase).orReturn());
        }

        private static Result<Void, Failure> check(Purchase purchase) {
            return purchase.name.startsWith("paid") ? Result.ok() : Result.err(Failure.conflict("Not paid"));
        }
    }

    @EnableJpaRepositories(considerNestedRepositories = true)
    static class Shop {
        final List<String> heard = new ArrayList<>();

        @EventListener
        void on(Placed event) {
            heard.add(event.name());
        }

        @Bean
        static PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Purchase.class.getName());
        }
    }

    @Test
    void onlyAnOkPublishesTheAggregatesEvents() {
        try (App app = App.start("test.with=database", Shop.class)) {
            Purchases purchases = app.bean(Purchases.class);

            assertThat(Stream.of(
                                    purchases.saveIfPaid(new Purchase("open 1")),
                                    purchases.saveEarly(new Purchase("open 2")),
                                    purchases.saveIfPaid(new Purchase("paid 1")),
                                    purchases.saveEarly(new Purchase("paid 2")))
                            .map(Result::isOk))
                    .containsExactly(false, false, true, true);
            assertThat(app.bean(Shop.class).heard).containsExactly("paid 1", "paid 2");
        }
    }
}
