package dev.risky.spring.facade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.Risky;
import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Profile;

class FacadeTest {
    abstract static class Store<T> {
        List<T> twice(T item) {
            return List.of(item, item);
        }
    }

    static class Legacy extends Store<String> {
        final CompletableFuture<Integer> pending = new CompletableFuture<>();
        private final String name;

        Legacy(String name) {
            this.name = name;
        }

        public String read(long id) throws IOException {
            if (id < 0) {
                throw new IOException("secret");
            }
            return name + id;
        }

        public String read(Object any) {
            return "object";
        }

        public String read(CharSequence text) {
            return "text";
        }

        public int count(String... words) {
            return words.length;
        }

        public void check(String number) {
            Integer.parseInt(number);
        }

        public <T> T cast(Object value, Class<T> type) {
            return type.cast(value);
        }

        public CompletableFuture<Integer> later() {
            return pending;
        }

        public Result<String, ShopError.OutOfStock> already() {
            return Result.err(new ShopError.OutOfStock("A", 0));
        }
    }

    interface Base<T> {
        Result<List<T>, Failure> twice(T item);
    }

    @Profile("good")
    @RiskyFacade(value = Legacy.class, qualifier = "eu")
    interface Modern extends Base<String> {
        @ErrorPath(Seen.class)
        Result<String, ShopError> read(long id);

        Result<String, ShopError> read(String text);

        Result<Integer, ShopError> count(String... words);

        @Risky(except = NumberFormatException.class)
        Result<Void, ShopError> check(String number);

        <T> Result<T, ShopError> cast(Object value, Class<T> type);

        CompletableFuture<Result<Integer, ShopError>> later();

        Result<String, ShopError> already();

        default String readOrBlank(long id) {
            return read(id).unwrapOr("");
        }

        default Result<Integer, ShopError> length(long... ids) {
            return Result.ok(read(ids[0]).orReturn().length());
        }
    }

    static class Seen implements Tap<ShopError> {
        final List<Object> arguments = new ArrayList<>();

        @Override
        public void accept(ShopError error, Call call) {
            arguments.addAll(call.arguments());
        }
    }

    static class Targets {
        @Bean
        Legacy us() {
            return new Legacy("us");
        }

        @Bean
        @Qualifier("eu")
        Legacy europe() {
            return new Legacy("eu");
        }
    }

    private static App good() {
        return App.start(Targets.class, Seen.class, App.Metered.class, "spring.profiles.active=good");
    }

    @Test
    void eachKindOfMethodGivesAResult() {
        try (App app = good()) {
            Modern modern = app.bean(Modern.class);
            assertThat(modern.read(7)).isEqualTo(Result.ok("eu7"));
            assertThat(modern.read("7")).isEqualTo(Result.ok("text"));
            assertThat(modern.count("a", "b")).isEqualTo(Result.ok(2));
            assertThat(modern.check("1")).isEqualTo(Result.ok());
            assertThat(modern.twice("a")).isEqualTo(Result.ok(List.of("a", "a")));
            assertThat(modern.cast(1, Integer.class)).isEqualTo(Result.ok(1));
            assertThat(modern.already()).isEqualTo(Result.err(new ShopError.OutOfStock("A", 0)));
            assertThat(modern.toString()).contains("a facade of");
            assertThatThrownBy(() -> modern.check("x")).isInstanceOf(NumberFormatException.class);
            assertThatThrownBy(() -> modern.cast(1, String.class)).isInstanceOf(ClassCastException.class);

            CompletableFuture<Result<Integer, ShopError>> later = modern.later();
            app.context.getBean("europe", Legacy.class).pending.completeExceptionally(new FileNotFoundException());
            assertThat(later.join()).isEqualTo(Result.err(new ShopError.NoSuchFile()));
            assertThat(app.count("risky.calls", "class", "Modern", "method", "twice"))
                    .isEqualTo(1);
        }
    }

    @Test
    void eachCallIsConvertedCountedAndTappedOnceEvenFromADefaultMethod() {
        try (App app = good()) {
            Modern modern = app.bean(Modern.class);
            assertThat(modern.read(-1).unwrapErr()).isInstanceOf(ShopError.DiskDown.class);
            assertThat(modern.readOrBlank(-2)).isEmpty();
            assertThat(modern.length(-3).isErr()).isTrue();
            assertThat(app.bean(Seen.class).arguments).containsExactly(-1L, -2L, -3L);
            assertThat(app.count("risky.calls", "method", "read", "error", "disk-down"))
                    .isEqualTo(3);
            assertThat(app.count("risky.calls", "method", "length", "error", "disk-down"))
                    .isEqualTo(1);
        }
    }

    @Profile("bad")
    @RiskyFacade(value = Legacy.class, qualifier = "us")
    interface Mismatched {
        Result<String, Failure> write(long id);

        Result<Void, Failure> check(int number);

        Result<List<Integer>, Failure> twice(String item);

        Result<Integer, Failure> later();

        Result<String, Failure> already();

        String read(long id);
    }

    @Profile("unqualified")
    @RiskyFacade(Legacy.class)
    interface Unqualified {}

    @Test
    void everyMismatchIsNamedAtStartUp() {
        assertThat(App.refusal(() ->
                        App.start(Targets.class, "spring.profiles.active=bad", "spring.main.lazy-initialization=true")))
                .contains("Mismatched.write(long) fits no one method", "none of that name")
                .contains("Mismatched.check(int)", "void Legacy.check(java.lang.String)")
                .contains("cannot return what java.util.List<java.lang.String> Legacy.twice")
                .contains(
                        "Mismatched.later() cannot return",
                        "Mismatched.already() cannot return",
                        "Mismatched.read(long) returns no Result");
        assertThat(App.refusal(() -> App.start("spring.profiles.active=unqualified")))
                .contains("Unqualified", "there is none");
        assertThat(App.refusal(() -> App.start(Targets.class, "spring.profiles.active=unqualified")))
                .contains("[us, europe]", "qualifier");
    }
}
