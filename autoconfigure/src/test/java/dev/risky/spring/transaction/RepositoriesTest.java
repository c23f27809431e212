package dev.risky.spring.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.transaction.Work.Body;
import dev.risky.spring.transaction.Work.Step;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.Repository;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.annotation.Transactional;

/** A call to a repository passes up to three proxies. Wherever its annotations stand, it acts as one method. */
class RepositoriesTest {

    private static final Result<String, Failure> NO = Result.err(Failure.conflict("no"));
    private static App app;

    public interface Logins {
        Result<String, Failure> allOnClass(Body body) throws Exception;

        @Risky
        @Transactional
        @HappyPath(Work.Receipt.class)
        Result<String, Failure> allOnInterface(Body body) throws Exception;

        @Transactional
        Result<String, Failure> split(Body body) throws Exception;

        @Transactional
        Result<String, Failure> kept(Body body) throws Exception;
    }

    public static class LoginsImpl implements Logins {
        @Override
        @Risky
        @Transactional
        @HappyPath(Work.Receipt.class)
        public Result<String, Failure> allOnClass(Body body) throws Exception {
            return body.call();
        }

        @Override
        public Result<String, Failure> allOnInterface(Body body) throws Exception {
            return body.call();
        }

        @Override
        @Risky
        @HappyPath(Work.Receipt.class)
        public Result<String, Failure> split(Body body) throws Exception {
            return body.call();
        }

        @Override
        @CommitOnErr
        public Result<String, Failure> kept(Body body) throws Exception {
            return body.call();
        }
    }

    public interface Audits {
        Result<String, Failure> audit(Body body) throws Exception;
    }

    public static class AuditsImpl implements Audits {
        @Override
        @Transactional
        public Result<String, Failure> audit(Body body) throws Exception {
            return body.call();
        }
    }

    public interface WithLogins extends Repository<Rows.Entry, String>, Logins {}

    @Risky
    public interface Converting extends Repository<Rows.Entry, String>, Audits {
        @Transactional
        default Result<String, Failure> byDefault(Body body) throws Exception {
            return body.call();
        }
    }

    @CommitOnErr
    public interface Committing extends Repository<Rows.Entry, String>, Audits {
        @Transactional
        default Result<String, Failure> byDefault(Body body) throws Exception {
            return body.call();
        }
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            excludeFilters = @ComponentScan.Filter(type = FilterType.REGEX, pattern = ".*SetUpsTest.*"))
    static class Repositories {}

    @BeforeAll
    static void start() {
        app = App.start(
                "test.with=database",
                Repositories.class,
                Rows.Jpa.class,
                Rows.Jpa.Manager.class,
                Work.Receipt.class,
                App.Metered.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void empty() {
        app.bean(JdbcTemplate.class).update("delete from entry");
        app.bean(Work.Receipt.class).sent.clear();
    }

    private static List<String> stored() {
        return app.bean(JdbcTemplate.class).queryForList("select name from entry", String.class);
    }

    private static Body writing(String name, Body then) {
        return () -> {
            app.bean(Rows.class).write(name);
            return then.call();
        };
    }

    @Test
    void aRiskyMethodRollsBackAndIsConvertedCountedAndTappedOnce() throws Exception {
        WithLogins logins = app.bean(WithLogins.class);
        Converting converting = app.bean(Converting.class);
        Map<String, Step> steps = Map.of(
                "allOnClass", logins::allOnClass,
                "allOnInterface", logins::allOnInterface,
                "split", logins::split,
                "audit", converting::audit,
                "byDefault", converting::byDefault);
        for (String name : steps.keySet()) {
            Step step = steps.get(name);
            assertThat(step.run(writing("returned", () -> NO))).as(name).isEqualTo(NO);
            assertThat(step.run(writing("early", () -> Result.ok(NO.orReturn()))))
                    .as(name)
                    .isEqualTo(NO);
            assertThat(step.run(writing("checked", TransactionRules.throwing(new IOException())))
                            .isErr())
                    .as(name)
                    .isTrue();
            assertThat(step.run(writing(name, () -> Result.ok(name)))).isEqualTo(Result.ok(name));
            assertThat(step.run(writing(name, () -> Result.ok("a duplicate, which fails at the commit")))
                            .unwrapErr()
                            .code())
                    .as(name)
                    .isEqualTo("conflict");
            assertThat(app.count("risky.calls", "method", name)).as(name).isEqualTo(5);
        }
        assertThat(stored()).containsExactlyInAnyOrderElementsOf(steps.keySet());
        assertThat(app.bean(Work.Receipt.class).sent)
                .containsExactlyInAnyOrder("allOnClass", "allOnInterface", "split");
        assertThat(app.count("risky.calls", "class", "LoginsImpl", "method", "allOnClass"))
                .isEqualTo(5);
    }

    @Test
    void commitOnErrCountsOnTheFragmentAndOnTheRepository() throws Exception {
        Committing committing = app.bean(Committing.class);
        assertThat(List.of(
                        app.bean(WithLogins.class).kept(writing("fragment", () -> NO)),
                        committing.audit(writing("repository", () -> NO)),
                        committing.byDefault(writing("default", () -> NO))))
                .containsOnly(NO);
        assertThat(stored()).containsExactlyInAnyOrder("fragment", "repository", "default");
    }
}
