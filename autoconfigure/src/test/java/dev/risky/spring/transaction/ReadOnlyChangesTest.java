package dev.risky.spring.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import jakarta.persistence.Access;
import jakarta.persistence.AccessType;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** A read-only method's Err leaves its caller's work alone, unless the method has changed an entity. */
class ReadOnlyChangesTest {

    private static final AtomicLong READS = new AtomicLong();

    private static App app;
    private static Accounts accounts;
    private static JdbcTemplate jdbc;

    @Embeddable
    static class Address {
        String town = "Leeds";
    }

    /** It has no equals(), so Hibernate takes it for changed at every flush. */
    static class Settings {}

    static class SettingsConverter implements AttributeConverter<Settings, String> {
        @Override
        public String convertToDatabaseColumn(Settings settings) {
            return "default";
        }

        @Override
        public Settings convertToEntityAttribute(String column) {
            return new Settings();
        }
    }

    @Entity(name = "account")
    static class Account {
        @Id
        long id;

        @Version
        int version;

        int balance = 100;
        int audits;

        @Embedded
        Address address = new Address();

        @Convert(converter = SettingsConverter.class)
        Settings settings = new Settings();

        @ElementCollection
        List<String> cards = new ArrayList<>();

        @PreUpdate
        void audit() {
            audits++;
        }

        /** Hibernate calls this each time that it, or Risky, reads the entity's values. */
        @Access(AccessType.PROPERTY)
        int getProbe() {
            READS.incrementAndGet();
            return 0;
        }

        void setProbe(int probe) {}
    }

    static class Accounts {
        @PersistenceContext
        EntityManager entities;

        @Transactional(readOnly = true)
        public Result<Void, Failure> refuse(Account given, BiConsumer<EntityManager, Account> work) {
            work.accept(entities, given);
            return Result.err(Failure.conflict("no"));
        }

        @Transactional
        public void write(Consumer<EntityManager> work) {
            work.accept(entities);
        }

        @Bean
        static PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Account.class.getName(), Address.class.getName());
        }
    }

    enum Change {
        FOUND((entities, given) -> entities.find(Account.class, 1L).balance = 0),
        QUERIED((entities, given) -> query(entities).balance = 0),
        FLUSHED((entities, given) -> {
            entities.find(Account.class, 1L).balance = 0;
            query(entities);
        }),
        EMBEDDED((entities, given) -> entities.find(Account.class, 1L).address.town = "York"),
        COLLECTION((entities, given) -> entities.find(Account.class, 1L).cards.add("4242")),
        ARGUMENT((entities, given) -> (given == null ? query(entities) : given).balance = 0),
        PERSISTED((entities, given) -> entities.persist(account(9))),
        REMOVED((entities, given) -> entities.remove(entities.find(Account.class, 1L)));

        @SuppressWarnings("ImmutableEnumChecker")
        final BiConsumer<EntityManager, Account> work;

        Change(BiConsumer<EntityManager, Account> work) {
            this.work = work;
        }
    }

    private static Account query(EntityManager entities) {
        return entities.createQuery("from account where id = 1", Account.class).getSingleResult();
    }

    private static Account account(long id) {
        Account account = new Account();
        account.id = id;
        return account;
    }

    @BeforeAll
    static void start() {
        app = App.start("test.with=database", Accounts.class);
        accounts = app.bean(Accounts.class);
        jdbc = app.bean(JdbcTemplate.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void oneAccount() {
        jdbc.batchUpdate("delete from account_cards", "delete from account");
        accounts.write(entities -> entities.persist(account(1)));
    }

    private static List<String> stored() {
        return jdbc.queryForList(
                "select concat_ws(' ', id, balance, town, cards) from account left join account_cards on account_id = id order by id",
                String.class);
    }

    @ParameterizedTest
    @EnumSource(Change.class)
    void aChangeInAJoinedTransactionIsNotStored(Change change) {
        for (boolean callerHasLoadedIt : List.of(false, true)) {
            assertThatThrownBy(() -> accounts.write(entities -> assertThat(accounts.refuse(
                                            callerHasLoadedIt ? entities.find(Account.class, 1L) : null, change.work)
                                    .isErr())
                            .isTrue()))
                    .isInstanceOf(UnexpectedRollbackException.class);
            assertThat(stored()).containsExactly("1 100 Leeds");
        }
    }

    @ParameterizedTest
    @EnumSource(Change.class)
    void aChangeUnderOpenInViewIsNotStoredByALaterTransaction(Change change) {
        EntityManagerFactory factory = app.bean(EntityManagerFactory.class);
        for (boolean callerHasLoadedIt : List.of(false, true)) {
            try (EntityManager view = factory.createEntityManager()) {
                TransactionSynchronizationManager.bindResource(factory, new EntityManagerHolder(view));
                assertThat(accounts.refuse(callerHasLoadedIt ? view.find(Account.class, 1L) : null, change.work)
                                .isErr())
                        .isTrue();
                accounts.write(entities -> {});
            } finally {
                TransactionSynchronizationManager.unbindResource(factory);
            }
            assertThat(stored()).containsExactly("1 100 Leeds");
        }
    }

    @Test
    void theCallersOwnChangesDoNotCountAgainstALookUp() {
        accounts.write(entities -> {
            Account changed = entities.find(Account.class, 1L);
            changed.balance = 50;
            changed.cards.add("4242");
            entities.persist(account(2));
            accounts.refuse(changed, (same, given) -> {
                        assertThat(same.find(Account.class, 1L))
                                .isSameAs(query(same))
                                .isSameAs(query(same));
                        assertThat(same.find(Account.class, 3L)).isNull();
                    })
                    .tapErr(missing -> entities.persist(account(3)));
        });

        assertThat(stored()).containsExactly("1 50 Leeds 4242", "2 100 Leeds", "3 100 Leeds");
    }

    private static long readsToFindOrCreate(long first, int count) {
        READS.set(0);
        accounts.write(entities -> LongStream.range(first, first + count)
                .forEach(id -> accounts.refuse(
                                null, (same, none) -> List.of(1L, id).forEach(key -> same.find(Account.class, key)))
                        .tapErr(missing -> entities.persist(account(id)))));
        return READS.get();
    }

    @Test
    void tenTimesTheLookUpsReadTenTimesTheEntities() {
        long ofOneThousand = readsToFindOrCreate(1_000, 1_000);

        assertThat(readsToFindOrCreate(10_000, 10_000)).isBetween(9 * ofOneThousand, 11 * ofOneThousand);
        assertThat(stored()).hasSize(11_001);
    }
}
