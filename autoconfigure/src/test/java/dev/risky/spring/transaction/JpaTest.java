package dev.risky.spring.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Catches;
import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.Version;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.constraints.Size;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** What only JPA does: open-in-view, a transaction that the provider dooms, and a commit that wraps its failure. */
class JpaTest {

    private static final Result<String, Failure> NO = Result.err(Failure.notFound("no coupon"));
    private static App app;
    private static Shop shop;
    private static JdbcTemplate jdbc;

    @Entity(name = "cart")
    static class Cart {
        @Id
        long id = 1;

        @Version
        int version;

        @Size(max = 20)
        String note = "old";

        @ElementCollection
        List<String> lines = new ArrayList<>(List.of("book"));
    }

    sealed interface SaveError {
        @Catches
        record Invalid(ConstraintViolationException cause) implements SaveError {}

        @Catches
        record Rejected(SQLException cause) implements SaveError {}

        @Catches
        record Other(RuntimeException cause) implements SaveError {}
    }

    static class Shop {
        @PersistenceContext
        EntityManager entities;

        @Transactional
        public void write(Consumer<EntityManager> work) {
            work.accept(entities);
        }

        @Transactional
        public Cart cart() {
            return entities.find(Cart.class, 1L);
        }

        @Transactional(readOnly = true)
        public Optional<String> optional() {
            return Optional.empty();
        }

        @Risky
        @Transactional(readOnly = true)
        public Result<String, Failure> read(Consumer<EntityManager> work) {
            work.accept(entities);
            return NO;
        }

        @Risky
        @Transactional
        @CommitOnErr
        public Result<String, Failure> keep(Consumer<EntityManager> work) {
            work.accept(entities);
            return NO;
        }

        @Risky
        @Transactional
        public Result<Void, SaveError> save(Consumer<EntityManager> work) {
            work.accept(entities);
            return Result.ok();
        }

        @Risky
        public Result<Void, SaveError> call(Runnable work) {
            work.run();
            return Result.ok();
        }
    }

    @RestController
    static class Api {
        @Autowired
        Shop shop;

        @Autowired
        PlatformTransactionManager manager;

        /** Changes the cart, looks for a coupon that does not exist, and lets a later transaction flush the change. */
        @GetMapping("/{how}")
        String note(@PathVariable String how) {
            Cart cart = shop.cart();
            cart.note = how;
            TransactionTemplate readOnly = new TransactionTemplate(manager);
            readOnly.setReadOnly(true);
            Object coupon = switch (how) {
                case "optional" -> shop.optional();
                case "returned" -> shop.read(entities -> {});
                case "template" -> Transactions.execute(readOnly, status -> NO);
                case "thrown" ->
                    shop.read(entities -> {
                        throw new EmptyResultDataAccessException(1);
                    });
                case "writes" -> shop.read(entities -> jdbc.update("insert into cart_lines values (1, 'smuggled')"));
                default -> shop.read(entities -> entities.persist(cart(2)));
            };
            shop.write(entities -> {});
            return how.equals("persists") ? coupon.toString() : cart.lines.toString();
        }

        @Bean
        static PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Cart.class.getName());
        }
    }

    private static Cart cart(long id) {
        Cart cart = new Cart();
        cart.id = id;
        return cart;
    }

    @BeforeAll
    static void start() {
        app = App.serve("test.with=database", "spring.jpa.open-in-view=true", Shop.class, Api.class);
        shop = app.bean(Shop.class);
        jdbc = app.bean(JdbcTemplate.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void oneCart() {
        jdbc.batchUpdate("delete from cart_lines", "delete from cart");
        shop.write(entities -> entities.persist(cart(1)));
    }

    private static List<String> notes() {
        return jdbc.queryForList("select note from cart", String.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"optional", "returned", "template", "thrown", "writes"})
    void aReadOnlyErrDetachesNothingAndKeepsNothing(String how) {
        assertThat(app.get("/" + how).text()).isEqualTo("[book]");
        assertThat(notes()).containsExactly(how);
    }

    @Test
    void whatAReadOnlyErrPersistedIsNotFlushedByALaterTransaction() {
        assertThat(app.get("/persists").text()).contains("no coupon");
        assertThat(notes()).hasSize(1);
    }

    @Test
    void commitOnErrGivesTheOriginalErrForATransactionThatTheProviderDoomed() {
        Consumer<EntityManager> race = entities -> {
            entities.find(Cart.class, 1L).note = "mine";
            jdbc.update("update cart set version = version + 1, note = 'theirs'");
            entities.flush();
        };
        assertThat(shop.keep(race).unwrapErr().code()).isEqualTo("conflict");
        assertThat(shop.keep(entities -> assertThat(Result.attempt(() -> {
                                    race.accept(entities);
                                    return "caught by the method";
                                })
                                .isErr())
                        .isTrue()))
                .isSameAs(NO);
        assertThat(notes()).containsExactly("old");
    }

    @Test
    void aConversionSeesThroughTheWrappersOfACommit() {
        Consumer<EntityManager> invalid = entities -> entities.find(Cart.class, 1L).note = "x".repeat(21);
        assertThat(shop.save(invalid).unwrapErr()).isInstanceOf(SaveError.Invalid.class);
        assertThat(shop.call(() -> shop.write(invalid)).unwrapErr()).isInstanceOf(SaveError.Invalid.class);
        assertThat(shop.save(entities -> entities.persist(cart(1))).unwrapErr()).isInstanceOf(SaveError.Rejected.class);

        assertThat(shop.save(entities -> jdbc.update("delete from nowhere")).unwrapErr())
                .as("no commit, so no looking inside")
                .isInstanceOf(SaveError.Other.class);
    }
}
