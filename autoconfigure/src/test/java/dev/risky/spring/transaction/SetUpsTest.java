package dev.risky.spring.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Transactional;

/** Less usual ways to wire transactions. */
class SetUpsTest {

    private static final Result<String, Failure> NO = Result.err(Failure.conflict("no"));

    static class Audit {
        final Ledger ledger = new Ledger();

        @Bean
        PlatformTransactionManager audit() {
            return ledger.manager();
        }
    }

    static class Writer {
        @Autowired
        Ledger ledger;

        @Autowired
        Writer self;

        @Risky
        @Transactional
        public Result<String, Failure> main(Supplier<Result<String, Failure>> then) {
            ledger.write("main");
            return then.get();
        }

        @Transactional("audit")
        public Result<String, Failure> audited(Ledger audit, Result<String, Failure> result) {
            audit.write("audit " + result.isOk());
            return result;
        }
    }

    @Test
    void eachManagerRollsBackItsOwnEvenInACircularReference() {
        try (App app = App.start(
                Ledger.Managed.class, Audit.class, Writer.class, "spring.main.allow-circular-references=true")) {
            Writer writer = app.bean(Writer.class);
            Ledger audit = app.bean(Audit.class).ledger;

            assertThat(writer.main(() -> writer.audited(audit, NO).recover(error -> "fine"))
                            .isOk())
                    .isTrue();
            assertThat(writer.main(() ->
                                    writer.audited(audit, Result.ok("fine")).and(NO))
                            .isErr())
                    .isTrue();

            assertThat(app.bean(Ledger.class).stored()).containsExactly("main");
            assertThat(audit.stored()).containsExactly("audit true");
        }
    }

    interface Entries extends JpaRepository<Rows.Entry, String> {
        @Transactional
        default Result<String, Failure> add(String name, Result<String, Failure> result) {
            Rows.Entry entry = new Rows.Entry();
            entry.name = name;
            saveAndFlush(entry);
            return result;
        }
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters = @ComponentScan.Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Entries.class))
    static class Repositories {}

    @Test
    void aRepositorysDefaultMethodRollsBack() {
        try (App app = App.start("test.with=database", Repositories.class, Rows.Jpa.Manager.class)) {
            Entries entries = app.bean(Entries.class);
            assertThat(entries.add("refused", NO)
                            .or(entries.add("kept", Result.ok("fine")))
                            .isOk())
                    .isTrue();
            assertThat(entries.findAll()).extracting(entry -> entry.name).containsExactly("kept");
        }
    }
}
