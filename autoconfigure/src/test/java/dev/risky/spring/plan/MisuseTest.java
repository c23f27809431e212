package dev.risky.spring.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.ExceptionTranslator;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Catches;
import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import java.io.IOException;
import java.sql.SQLException;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
@SuppressWarnings({"UnusedMethod", "TypeParameterUnusedInFormals", "risky:declaration"})
class MisuseTest {

    static class BadSignatures {
        @Risky
        public String plain() {
            return "";
        }

        @Risky
        public Flow.Publisher<Result<String, Failure>> reactive() {
            return subscriber -> {};
        }

        @Risky
        private Result<Void, Failure> hidden() {
            return Result.ok();
        }

        @Risky
        public static Result<Void, Failure> shared() {
            return Result.ok();
        }

        @Risky
        public final Result<Void, Failure> sealed() {
            return Result.ok();
        }

        @Risky
        public <E> Result<Void, E> open() {
            return Result.ok();
        }
    }

    @Test
    void everyBadSignatureIsListedWithItsFix(CapturedOutput output) {
        assertThat(App.refusal(() -> App.start(BadSignatures.class)))
                .contains(
                        "BadSignatures.plain(): it returns java.lang.String",
                        "BadSignatures.reactive(): it returns",
                        "Declare Result<T, E>",
                        "BadSignatures.hidden(): it is private",
                        "BadSignatures.shared(): it is static",
                        "BadSignatures.sealed(): it is final",
                        "BadSignatures.open(): its error type is not known");
        assertThat(output).contains("APPLICATION FAILED TO START", "Action:", "6. ");
    }

    @Test
    void lazyBeansAreCheckedToo() {
        assertThat(App.refusal(() -> App.start(BadSignatures.class, "spring.main.lazy-initialization=true")))
                .contains("BadSignatures.plain()");
    }

    static class Tie {
        @Risky
        public Result<Void, ShopError> load() {
            return Result.ok();
        }
    }

    static class Rival implements ExceptionTranslator<IOException, ShopError> {
        @Override
        public ShopError translate(IOException exception) {
            return ShopError.Refusal.BAD_NUMBER;
        }
    }

    @Test
    void aTieNamesBothSides() {
        assertThat(App.refusal(() -> App.start(Tie.class, Rival.class)))
                .contains("Tie.load()", "DiskDown", "Rival", "java.io.IOException", "Remove one");
    }

    sealed interface Unbuildable {
        @Catches
        record TwoParts(IOException cause, int tries) implements Unbuildable {}

        @Catches(SQLException.class)
        record WrongPart(IOException cause) implements Unbuildable {}

        @Catches
        record Unnamed() implements Unbuildable {}
    }

    @Problem(status = 404, detail = "{id} {idd} {cause}")
    record Misspelt(long id, IOException cause) {}

    static class BadVariants {
        @Risky
        public Result<Void, Unbuildable> build() {
            return Result.ok();
        }

        @Risky
        public Result<Void, Misspelt> describe() {
            return Result.ok();
        }

        @CommitOnErr(String.class)
        public Result<Void, ShopError> commit() {
            return Result.ok();
        }
    }

    @Test
    void badVariantsAreNamed() {
        assertThat(App.refusal(() -> App.start(BadVariants.class)))
                .contains(
                        "BadVariants.build()",
                        "TwoParts cannot be built",
                        "WrongPart cannot be built",
                        "Unnamed cannot be built",
                        "BadVariants.describe()",
                        "{idd}",
                        "{cause}",
                        "one of [id]",
                        "@CommitOnErr lists java.lang.String")
                .doesNotContain("{id}");
    }

    @Test
    void annotationsThatNothingWouldActOnAreRefused() {
        assertThat(App.refusal(() -> App.start(Tie.class, "spring.aop.auto=false")))
                .contains("Tie.load()", "spring.aop.auto");
    }
}
