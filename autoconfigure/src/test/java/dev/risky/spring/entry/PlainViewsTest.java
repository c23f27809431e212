package dev.risky.spring.entry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import com.acme.jobs.Annotations.Audited;
import com.acme.jobs.Annotations.QueueWorker;
import com.jayway.jsonpath.JsonPath;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.concurrent.AsyncResult;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import dev.risky.spring.PlainViews;
import jakarta.validation.constraints.NotBlank;
import java.io.IOException;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.Bean;
import org.springframework.messaging.Message;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.RequestParam;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class PlainViewsTest {

    @Problem(status = 404, detail = "No book {id}")
    record Unknown(
            long id,
            @com.fasterxml.jackson.annotation.JsonIgnore String secret) {}

    record Book(String title) {}

    @Audited
    interface Finder<K> {
        @QueueWorker("inherited")
        Result<Book, Unknown> find(@RequestParam(name = "key", required = false) K key);
    }

    public interface Callback {
        long count(int a, long b, double c) throws IOException;
    }

    static class Shop implements Finder<Long>, Callback {
        @Override
        public Result<Book, Unknown> find(Long id) {
            return id == 1 ? Result.ok(new Book("Emma")) : Result.err(new Unknown(id, "hidden"));
        }

        @Risky
        @QueueWorker
        public Result<Void, Failure> pay(List<@NotBlank String> cards) {
            throw new IllegalStateException("password");
        }

        public String unwrapping() {
            return Result.<String, Failure>attempt(
                            () -> {
                                throw new IOException("password");
                            },
                            Failure::unexpected)
                    .unwrap();
        }

        @Override
        public long count(int a, long b, double c) throws IOException {
            if (a < 0) {
                throw new IOException("negative");
            }
            return a + b + (long) c;
        }

        public AsyncResult<Book, Unknown> later() {
            return AsyncResult.of(CompletableFuture.completedFuture(find(2L)));
        }

        public Flux<Result<Book, Unknown>> stream() {
            return Flux.just(find(1L), find(2L), find(1L));
        }

        public Mono<Result<Void, Failure>> nothing() {
            return Mono.just(Result.ok());
        }

        public Result<Map<String, ? extends Message<?>[]>, Failure> wild() {
            return Result.ok(Map.of());
        }

        public <T extends Comparable<T>> List<T> sorted(List<T> items) {
            return items;
        }
    }

    private static App app;
    private static Object view;

    @RegisterExtension
    final Logged log = new Logged(org.slf4j.Logger.ROOT_LOGGER_NAME, ch.qos.logback.classic.Level.ERROR);

    @BeforeAll
    static void start() {
        app = App.start(Shop.class, App.Metered.class, "risky.allow=QueueWorker");
        PlainViews plainViews = app.bean(PlainViews.class);
        Shop shop = app.bean(Shop.class);
        Object view = plainViews.of(shop);
        PlainViewsTest.view = view;
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static Method method(String name) {
        return ReflectionUtils.findMethod(view.getClass(), name, (Class<?>[]) null);
    }

    private static Object call(String name, Object... arguments) {
        ReflectionUtils.makeAccessible(method(name));
        return ReflectionUtils.invokeMethod(method(name), view, arguments);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            find    | Book
            pay     | void
            count   | long
            later   | CompletableFuture<Book>
            stream  | Flux<Book>
            nothing | Mono<Void>
            wild    | Map<String, ? extends Message<?>[]>
            sorted  | List<?>
            """)
    void eachMethodDeclaresThePlainType(String name, String type) {
        assertThat(method(name).getGenericReturnType().getTypeName().replaceAll("[\\w.]+[.$]", ""))
                .isEqualTo(type);
    }

    @Test
    void inheritedAnnotationsAreDeclaredOnTheView() {
        assertThat(view.getClass().getDeclaredAnnotation(Audited.class)).isNotNull();
        assertThat(method("find").getDeclaredAnnotation(QueueWorker.class).value())
                .isEqualTo("inherited");
        assertThat(method("find")
                        .getParameters()[0]
                        .getAnnotation(RequestParam.class)
                        .name())
                .isEqualTo("key");
    }

    @Test
    void parametersKeepTheirNamesAndTypeAnnotations() {
        assertThat(method("pay").getParameters()[0].getName()).isEqualTo("cards");
        assertThat(((AnnotatedParameterizedType) method("pay").getAnnotatedParameterTypes()[0])
                        .getAnnotatedActualTypeArguments()[0].getAnnotation(NotBlank.class))
                .isNotNull();
    }

    @Test
    void anOkIsItsValue() {
        assertThat(call("find", 1L)).isEqualTo(new Book("Emma"));
        assertThat(((Mono<?>) call("nothing")).blockOptional()).isEmpty();
    }

    @Test
    void anErrIsThrownWithItsProblemAndCounted() {
        assertThatThrownBy(() -> call("find", 7L))
                .isInstanceOf(ErrException.class)
                .hasMessage("{\"status\":404,\"detail\":\"No book 7\",\"code\":\"unknown\",\"id\":7}");
        assertThat(app.count("risky.listener.errors", "kind", "view", "method", "find"))
                .isEqualTo(1);
    }

    @Test
    void aFaultShowsOnlyTheIdUnderWhichItIsLogged() {
        for (Throwable thrown :
                List.of(catchThrowable(() -> call("pay", List.of())), catchThrowable(() -> call("unwrapping")))) {
            assertThat(thrown).isInstanceOf(ErrException.class).hasNoCause().hasMessageNotContaining("password");
            String id = JsonPath.read(thrown.getMessage(), "$.errorId");
            assertThat(log.messages()).filteredOn(line -> line.contains(id)).hasSize(1);
        }
    }

    @Test
    void aFutureOrAStreamFailsAtItsErr() {
        assertThatThrownBy(((CompletableFuture<?>) call("later"))::join).hasCauseInstanceOf(ErrException.class);
        assertThat(((Flux<?>) call("stream"))
                        .map(Object::toString)
                        .onErrorReturn(ErrException.class, "failed")
                        .collectList()
                        .block())
                .containsExactly("Book[title=Emma]", "failed");
    }

    @Test
    void anInterfaceWithoutResultsIsKeptWithItsCheckedExceptions() throws IOException {
        assertThat(((Callback) view).count(1, 2, 3)).isEqualTo(6);
        assertThatThrownBy(() -> ((Callback) view).count(-1, 0, 0)).isInstanceOf(IOException.class);
    }

    @Test
    void aLambdaIsRefusedWithTheFix() {
        Runnable lambda = () -> {};
        assertThatThrownBy(() -> app.bean(PlainViews.class).of(lambda)).hasMessageContaining("application's classes");
    }

    static class Hidden {
        @QueueWorker
        List<Result<Book, Unknown>> all() {
            return List.of();
        }

        @Bean
        static Object framework(PlainViews views, Hidden hidden) {
            return views.of(hidden).toString();
        }
    }

    @Test
    void aResultThatCannotBeTakenOutFailsStartUp() {
        assertThat(App.refusal(() -> App.start(Hidden.class))).contains("Hidden.all()", "out of its List");
    }

    @Test
    void theClassIsGeneratedAheadOfTime() throws IOException {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        beans.registerBeanDefinition("shop", new RootBeanDefinition(Shop.class));
        InMemoryGeneratedFiles files = new InMemoryGeneratedFiles();
        // Spring 6 and 7 have no constructor of DefaultGenerationContext in common.
        GenerationContext generation = mock();
        when(generation.getGeneratedFiles()).thenReturn(files);
        RuntimeHints hints = new RuntimeHints();
        when(generation.getRuntimeHints()).thenReturn(hints);

        new PlainViewAotProcessor().processAheadOfTime(beans).applyTo(generation, null);

        assertThat(files.getGeneratedFile(
                                GeneratedFiles.Kind.CLASS,
                                view.getClass().getName().replace('.', '/') + ".class")
                        .getInputStream())
                .hasBinaryContent(PlainViewWriter.write(PlainViewClass.of(Shop.class)));
        assertThat(hints.reflection()
                        .getTypeHint(org.springframework.aot.hint.TypeReference.of(
                                view.getClass().getName())))
                .isNotNull();
    }
}
