package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Level;
import com.jayway.jsonpath.JsonPath;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import io.rsocket.exceptions.ApplicationErrorException;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Scope;
import org.springframework.messaging.handler.MessagingAdviceBean;
import org.springframework.messaging.handler.annotation.DestinationVariable;
import org.springframework.messaging.handler.annotation.MessageExceptionHandler;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.rsocket.RSocketRequester;
import org.springframework.messaging.rsocket.RSocketStrategies;
import org.springframework.messaging.rsocket.annotation.ConnectMapping;
import org.springframework.messaging.rsocket.annotation.support.RSocketMessageHandler;
import org.springframework.messaging.rsocket.service.RSocketExchange;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.method.ControllerAdviceBean;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class RSocketTest {

    record Book(String title) {}

    @Problem(status = 404, detail = "No book {id}")
    record UnknownBook(int id) {}

    static Result<Book, UnknownBook> book(int id) {
        return id == 1 ? Result.ok(new Book("Emma")) : Result.err(new UnknownBook(id));
    }

    private static Result<Book, Failure> fault() {
        return Result.err(Failure.unexpected(new SQLException("password")));
    }

    interface Catalogue {
        @RSocketExchange("catalogue")
        Result<Book, UnknownBook> lookUp(int id);
    }

    @Controller
    static class Shelf implements Catalogue {
        @MessageMapping("books.{id}")
        Mono<Result<Book, UnknownBook>> find(@DestinationVariable int id) {
            return Mono.just(book(id));
        }

        @MessageMapping("channel")
        Flux<Result<Book, UnknownBook>> each(Flux<Integer> ids) {
            return ids.map(RSocketTest::book);
        }

        @MessageMapping("returned")
        Result<Book, Failure> returned() {
            return fault();
        }

        @MessageMapping("unwrapped")
        Book unwrapped() {
            return fault().unwrap();
        }

        @ConnectMapping
        Result<Void, Failure> connect(String token) {
            return token.equals("token") ? Result.ok() : Result.err(Failure.forbidden("Not a member"));
        }

        @Override
        public Result<Book, UnknownBook> lookUp(int id) {
            return book(id);
        }
    }

    @Controller
    static class Untyped {
        @MessageMapping("untyped")
        Object find() {
            return fault();
        }
    }

    @Controller
    static class Rethrowing {
        @MessageMapping("rethrown")
        Result<Book, Failure> find() {
            return fault();
        }

        @MessageExceptionHandler
        Mono<Void> handle(ErrException thrown) {
            return Mono.error(thrown);
        }
    }

    @Controller
    static class Advised {
        @MessageMapping("advised")
        Result<Book, UnknownBook> find(int id) {
            return book(id);
        }
    }

    @ControllerAdvice(assignableTypes = Advised.class)
    static class Advice {
        @MessageExceptionHandler
        Result<Book, Failure> handle(ErrException thrown) {
            return thrown.error().equals(new UnknownBook(2))
                    ? Result.ok(new Book("Another"))
                    : Result.err(Failure.conflict("Lent"));
        }
    }

    /** Boot 3.5 leaves it to the application to register an advice with RSocket. */
    static class WithAdvice {
        @Bean
        RSocketMessageHandler handler(RSocketStrategies strategies, ApplicationContext context) {
            RSocketMessageHandler handler = new RSocketMessageHandler();
            handler.setRSocketStrategies(strategies);
            ControllerAdviceBean.findAnnotatedBeans(context)
                    .forEach(bean -> handler.registerMessagingAdvice(new AdviceBean(bean)));
            return handler;
        }
    }

    record AdviceBean(ControllerAdviceBean bean) implements MessagingAdviceBean {
        @Override
        public Class<?> getBeanType() {
            return bean.getBeanType();
        }

        @Override
        public Object resolveBean() {
            return bean.resolveBean();
        }

        @Override
        public boolean isApplicableToBeanType(Class<?> controller) {
            return bean.isApplicableToBeanType(controller);
        }

        @Override
        public int getOrder() {
            return bean.getOrder();
        }
    }

    @Controller
    @Scope("prototype")
    static class Counting {
        private final AtomicInteger calls = new AtomicInteger();

        @MessageMapping("calls")
        Result<Integer, Failure> count() {
            return Result.ok(calls.incrementAndGet());
        }
    }

    @Controller
    static class Bystander {
        @MessageMapping("bystander")
        String greet() {
            return "hello";
        }
    }

    private static App app;
    private static RSocketRequester requester;

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.ERROR);

    @BeforeAll
    static void start() {
        app = RSocketServer.start(
                Shelf.class,
                Untyped.class,
                Rethrowing.class,
                Advised.class,
                Advice.class,
                WithAdvice.class,
                Counting.class,
                Bystander.class,
                ClassUtils.resolveClassName("dev.risky.spring.reactive.SuspendingStreams", null),
                App.Metered.class,
                "risky.listener.enabled=false");
        requester = RSocketServer.connect(app, "token");
    }

    @AfterAll
    static void stop() {
        requester.dispose();
        app.close();
    }

    private static String ask(String route) {
        return requester.route(route).retrieveMono(String.class).block();
    }

    private static String ask(String route, int id) {
        return requester.route(route).data(id).retrieveMono(String.class).block();
    }

    @Test
    void anOkIsThePayload() {
        assertThat(List.of(ask("books.1"), ask("catalogue", 1))).containsOnly("{\"title\":\"Emma\"}");
    }

    @Test
    void anErrIsAnErrorFrameWithItsProblem() {
        assertThatThrownBy(() -> ask("books.7"))
                .isInstanceOf(ApplicationErrorException.class)
                .hasMessage("{\"status\":404,\"detail\":\"No book 7\",\"code\":\"unknown-book\",\"id\":7}");
        assertThat(app.count("risky.listener.errors", "kind", "rsocket", "class", "Shelf", "method", "find"))
                .isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"returned", "unwrapped", "untyped", "rethrown"})
    void aFaultShowsOnlyTheIdUnderWhichItIsLoggedOnce(String route) {
        String problem = catchThrowable(() -> ask(route)).getMessage();

        assertThat(problem).doesNotContain("password");
        assertThat(faults.messages()).singleElement().asString().contains(JsonPath.<String>read(problem, "$.errorId"));
    }

    @Test
    void aChannelEndsAtItsFirstErr() {
        assertThat(requester
                        .route("channel")
                        .data(Flux.just(1, 2, 1), Integer.class)
                        .retrieveFlux(Book.class)
                        .map(Book::title)
                        .onErrorReturn(ApplicationErrorException.class, "error")
                        .collectList()
                        .block())
                .containsExactly("Emma", "error");
    }

    @ParameterizedTest
    @ValueSource(strings = {"okOfFlow", "flowOfResults", "plainFlux"})
    void theStreamOfASuspendingFunctionIsStreamed(String route) {
        assertThat(requester
                        .route(route)
                        .retrieveFlux(Integer.class)
                        .collectList()
                        .block())
                .containsExactly(1, 2);
    }

    @ParameterizedTest
    @CsvSource({"okOfMono, 1", "okOfUnit,"})
    void theOneValueOfASuspendingFunctionIsTheResponse(String route, String response) {
        assertThat(ask(route)).isEqualTo(response);
    }

    @Test
    void anErrAtSetUpRefusesTheConnection() {
        RSocketRequester stranger = RSocketServer.connect(app, "wrong");
        assertThatThrownBy(() ->
                        stranger.route("books.1").retrieveMono(String.class).block())
                .hasMessageContaining("Not a member");
        stranger.dispose();
    }

    @Test
    void anAdviceThatSelectsTheControllerByClassAppliesAndMayReturnAResult() {
        assertThat(ask("advised", 2)).isEqualTo("{\"title\":\"Another\"}");
        assertThatThrownBy(() -> ask("advised", 3)).hasMessageContaining("\"status\":409");
    }

    @Test
    void aPrototypeIsNewForEachMessage() {
        assertThat(List.of(ask("calls"), ask("calls"))).containsOnly("1");
    }

    @Test
    void aControllerWithoutResultsIsCalledItself() {
        assertThat(ask("bystander")).isEqualTo("hello");
        assertThat(app.bean(RSocketMessageHandler.class).getHandlerMethods().values())
                .anyMatch(method -> method.getBeanType() == Bystander.class);
    }
}
