package dev.risky.spring.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import java.io.FileNotFoundException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class TapsTest {

    private static final List<String> SEEN = new CopyOnWriteArrayList<>();

    static class First implements Tap<CharSequence> {
        @Override
        public void accept(CharSequence value, Call call) {
            SEEN.add("first " + value + " " + call.method().getName()
                    + call.arguments().size());
        }
    }

    static class Broken implements Tap<Object> {
        @Override
        public void accept(Object value, Call call) {
            throw new IllegalStateException("tap broke");
        }
    }

    static class Any implements Tap<Object> {
        @Override
        public void accept(Object value, Call call) {
            SEEN.add("any " + value);
        }
    }

    static class OnlyMissing implements Tap<ShopError.Missing> {
        @Override
        public void accept(ShopError.Missing error, Call call) {
            SEEN.add("missing");
        }
    }

    static class Tapped {
        @HappyPath(First.class)
        @HappyPath(Broken.class)
        @HappyPath(Any.class)
        @ErrorPath(OnlyMissing.class)
        @ErrorPath(Any.class)
        public Result<String, ShopError> now(Result<String, ShopError> outcome) {
            return Result.ok(outcome.orReturn());
        }

        @Risky
        @HappyPath(First.class)
        @ErrorPath(OnlyMissing.class)
        public CompletionStage<Result<String, ShopError>> later(CompletionStage<Result<String, ShopError>> stage) {
            return stage;
        }
    }

    @Test
    void tapsRunInOrderOnTheirOwnPathAndCannotFailTheCall(CapturedOutput output) {
        try (App app =
                App.start(Tapped.class, First.class, Broken.class, Any.class, OnlyMissing.class, App.Metered.class)) {
            Tapped tapped = app.bean(Tapped.class);
            for (Result<String, ShopError> outcome : List.<Result<String, ShopError>>of(
                    Result.ok("v"), Result.err(ShopError.Refusal.BAD_NUMBER), Result.err(new ShopError.NoSuchFile()))) {
                assertThat(tapped.now(outcome)).isEqualTo(outcome);
            }
            assertThat(SEEN).containsExactly("first v now1", "any v", "any BAD_NUMBER", "missing", "any NoSuchFile[]");
            assertThat(app.count("risky.tap.failures", "class", "Tapped", "method", "now", "tap", "Broken"))
                    .isEqualTo(1);
            assertThat(output).contains("Broken of Tapped.now(Result) failed", "tap broke");

            SEEN.clear();
            CompletableFuture<Result<String, ShopError>> late = new CompletableFuture<>();
            CompletionStage<Result<String, ShopError>> returned = tapped.later(late);
            assertThat(SEEN).isEmpty();
            late.completeExceptionally(new FileNotFoundException());
            assertThat(returned).isCompletedWithValue(Result.err(new ShopError.NoSuchFile()));
            assertThat(tapped.later(CompletableFuture.completedStage(Result.ok("w"))))
                    .isCompletedWithValue(Result.ok("w"));
            assertThat(SEEN).containsExactly("missing", "first w later1");
        }
    }

    static class Numbers implements Tap<List<Integer>> {
        @Override
        public void accept(List<Integer> value, Call call) {}
    }

    static class Mistaken {
        @HappyPath(Numbers.class)
        @HappyPath(Any.class)
        @ErrorPath(OnlyMissing.class)
        public Result<List<String>, Failure> run() {
            return Result.ok(List.of());
        }
    }

    @Test
    void aMissingOrUnfitTapFailsStartUp() {
        assertThat(App.refusal(() -> App.start(Mistaken.class, Numbers.class, OnlyMissing.class)))
                .contains(
                        "Mistaken.run()",
                        "Any is not a bean",
                        "Numbers takes java.util.List<java.lang.Integer>, but would get java.util.List<java.lang.String>",
                        "OnlyMissing takes dev.risky.spring.ShopError$Missing, but would get dev.risky.Failure");
    }
}
