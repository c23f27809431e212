package dev.risky.spring.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import com.google.protobuf.Message;
import com.google.rpc.BadRequest;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Violation;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import dev.risky.spring.ShopError;
import dev.risky.spring.client.OddServer;
import dev.risky.spring.conformance.Observations;
import io.grpc.BindableService;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerRegistry;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringBootVersion;
import org.springframework.context.annotation.Bean;
import org.springframework.grpc.server.exception.GrpcExceptionHandler;
import org.springframework.grpc.server.lifecycle.GrpcServerLifecycle;

class GrpcTest {

    private static final String SECRET = "hunter2";

    private static final MethodDescriptor.Marshaller<String> TEXT = new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(String text) {
            return new ByteArrayInputStream(text.getBytes(UTF_8));
        }

        @Override
        public String parse(InputStream in) {
            return new String(Result.attempt(in::readAllBytes).unwrap(), UTF_8);
        }
    };

    private static final MethodDescriptor<String, String> FIND = method("Find", MethodType.UNARY);
    private static final MethodDescriptor<String, String> RUN = method("Run", MethodType.SERVER_STREAMING);
    private static final MethodDescriptor<String, String> ADD = method("Add", MethodType.CLIENT_STREAMING);

    /** What the method {@code Run} does. */
    private static volatile Consumer<StreamObserver<String>> script = answer -> {};

    private static MethodDescriptor<String, String> method(String name, MethodType type) {
        return MethodDescriptor.newBuilder(TEXT, TEXT)
                .setType(type)
                .setFullMethodName("shop.Books/" + name)
                .build();
    }

    static class Shelf {
        Result<String, Failure> find(String title) {
            return title.equals("Emma") ? Result.ok("Austen") : Result.err(Failure.notFound("No book " + title));
        }

        @Risky
        public Result<Object, Failure> ask(Supplier<Object> call) {
            return Result.ok(call.get());
        }
    }

    static class Books implements BindableService {
        final List<String> heard = new CopyOnWriteArrayList<>();
        private final Shelf shelf;

        Books(Shelf shelf) {
            this.shelf = shelf;
        }

        public void find(String title, StreamObserver<String> answer) {
            answer.onNext(shelf.find(title).unwrap());
            answer.onCompleted();
        }

        StreamObserver<String> add(StreamObserver<String> answer) {
            return new StreamObserver<>() {
                @Override
                public void onNext(String title) {
                    heard.add(shelf.find(title).unwrap());
                }

                @Override
                public void onError(Throwable failure) {
                    heard.add("failed");
                }

                @Override
                public void onCompleted() {
                    heard.add("completed");
                    answer.onCompleted();
                }
            };
        }

        @Override
        public ServerServiceDefinition bindService() {
            return ServerServiceDefinition.builder("shop.Books")
                    .addMethod(FIND, ServerCalls.asyncUnaryCall(this::find))
                    .addMethod(RUN, ServerCalls.asyncServerStreamingCall((asked, answer) -> script.accept(answer)))
                    .addMethod(ADD, ServerCalls.asyncClientStreamingCall(this::add))
                    .build();
        }
    }

    /** An application with the service, and a client of it. */
    private record Served(App app, ManagedChannel channel) implements AutoCloseable {
        static Served with(Object more) {
            App app = App.start(
                    Books.class,
                    Shelf.class,
                    Observations.class,
                    more,
                    "test.with=grpc,actuator",
                    IS_BOOT_3 ? "spring.grpc.server.host=127.0.0.1" : "spring.grpc.server.address=127.0.0.1",
                    "spring.grpc.server.port=0");
            int port = app.bean(GrpcServerLifecycle.class).getPort();
            return new Served(
                    app,
                    ManagedChannelBuilder.forAddress("127.0.0.1", port)
                            .usePlaintext()
                            .build());
        }

        StatusRuntimeException failureOf(Consumer<StreamObserver<String>> service) {
            script = service;
            return catchThrowableOfType(
                    StatusRuntimeException.class,
                    () -> ClientCalls.blockingServerStreamingCall(channel, RUN, CallOptions.DEFAULT, "")
                            .next());
        }

        @Override
        public void close() {
            channel.shutdownNow();
            app.close();
        }
    }

    private static final boolean IS_BOOT_3 = SpringBootVersion.getVersion().startsWith("3.");

    private static Served served;

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.INFO);

    @BeforeAll
    static void start() {
        ServerRegistry.getDefaultRegistry().register(new LoopbackServerProvider());
        served = Served.with("risky.grpc.enabled=true");
    }

    @AfterAll
    static void stop() {
        served.close();
    }

    private static StatusRuntimeException answerTo(Object error) {
        return served.failureOf(
                answer -> answer.onNext(Result.<String, Object>err(error).unwrap()));
    }

    private static ErrException thrownFor(Object error) {
        return catchThrowableOfType(ErrException.class, () -> Result.err(error).unwrap());
    }

    private static <T extends Message> T detail(StatusRuntimeException failure, Class<T> type) {
        return StatusProto.fromThrowable(failure).getDetailsList().stream()
                .filter(detail -> detail.is(type))
                .map(detail -> Result.attempt(() -> detail.unpack(type)).unwrap())
                .findFirst()
                .orElseThrow();
    }

    private static String allOf(StatusRuntimeException failure) {
        return failure.getStatus() + " " + failure.getTrailers() + " " + StatusProto.fromThrowable(failure);
    }

    /** Returns the failure of a call to another service, as {@code @Risky} gives it. */
    private static Failure failureOfAnotherService() {
        return Failure.unexpected(
                Status.PERMISSION_DENIED.withDescription(SECRET).asRuntimeException());
    }

    @Test
    void anOkIsTheAnswerAndAnErrHasItsStatusAndCode() {
        assertThat(ClientCalls.blockingUnaryCall(served.channel, FIND, CallOptions.DEFAULT, "Emma"))
                .isEqualTo("Austen");
        StatusRuntimeException failure = catchThrowableOfType(
                StatusRuntimeException.class,
                () -> ClientCalls.blockingUnaryCall(served.channel, FIND, CallOptions.DEFAULT, "Ulysses"));
        assertThat(failure).hasMessage("NOT_FOUND: No book Ulysses");
        assertThat(detail(failure, ErrorInfo.class))
                .isEqualTo(ErrorInfo.newBuilder()
                        .setReason("not-found")
                        .setDomain("shop.Books")
                        .build());
        assertThat(faults.entries()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "400, INVALID_ARGUMENT",
        "401, UNAUTHENTICATED",
        "402, FAILED_PRECONDITION",
        "403, PERMISSION_DENIED",
        "408, DEADLINE_EXCEEDED",
        "409, ABORTED",
        "410, NOT_FOUND",
        "413, RESOURCE_EXHAUSTED",
        "416, OUT_OF_RANGE",
        "422, INVALID_ARGUMENT",
        "429, RESOURCE_EXHAUSTED",
        "500, INTERNAL",
        "501, UNIMPLEMENTED",
        "502, INTERNAL",
        "503, UNAVAILABLE",
        "504, DEADLINE_EXCEEDED"
    })
    void eachHttpStatusHasItsCode(int status, Status.Code code) {
        assertThat(answerTo(Failure.ofStatus(status, "No")).getStatus().getCode())
                .isEqualTo(code);
    }

    @Test
    void aVariantsMembersAreInTheDetails() {
        StatusRuntimeException failure = answerTo(new ShopError.OutOfStock("pen", 2));
        assertThat(failure).hasMessage("ABORTED: Only 2 left of pen");
        assertThat(detail(failure, ErrorInfo.class).getReason()).isEqualTo("out-of-stock");
        assertThat(detail(failure, ErrorInfo.class).getMetadataMap()).isEqualTo(Map.of("sku", "pen", "available", "2"));
    }

    @Test
    void violationsAndRetryAfterAreStandardDetails() {
        StatusRuntimeException invalid =
                answerTo(Failure.invalid(List.of(new Violation("title", "NotBlank", "is blank"))));
        assertThat(detail(invalid, BadRequest.class).getFieldViolationsList())
                .map(violation -> List.of(violation.getField(), violation.getReason(), violation.getDescription()))
                .containsExactly(List.of("title", "NotBlank", "is blank"));
        StatusRuntimeException limited = answerTo(Failure.rateLimited("Wait").withRetryAfter(Duration.ofSeconds(7)));
        assertThat(detail(limited, RetryInfo.class).getRetryDelay().getSeconds())
                .isEqualTo(7);
    }

    @Test
    void aLargeErrorStillFitsTheTrailers() {
        String text = "本".repeat(5000);
        StatusRuntimeException invalid = answerTo(Failure.invalid(text)
                .withViolations(IntStream.range(0, 500)
                        .mapToObj(index -> new Violation("lines[" + index + "]", "NotBlank", "must not be blank"))
                        .toList()));
        int sent = detail(invalid, BadRequest.class).getFieldViolationsCount();
        assertThat(sent).isPositive();
        assertThat(detail(invalid, ErrorInfo.class).getMetadataMap())
                .isEqualTo(Map.of("errorsOmitted", "" + (500 - sent)));
        assertThat(detail(answerTo(new ShopError.OutOfStock(text, 2)), ErrorInfo.class)
                        .getReason())
                .isEqualTo("out-of-stock");
    }

    @Test
    void aFaultIsLoggedOnceAndShowsOnlyItsId() {
        for (Object error : List.of(
                Failure.unavailable(SECRET),
                Failure.unexpected(new IOException(SECRET)),
                new ShopError.DiskDown(new IOException(SECRET)),
                new IOException(SECRET),
                SECRET,
                failureOfAnotherService())) {
            faults.clear();
            StatusRuntimeException failure = answerTo(error);
            String id = detail(failure, ErrorInfo.class).getMetadataOrThrow("errorId");
            assertThat(failure.getStatus().getDescription()).isEqualTo("errorId " + id);
            assertThat(allOf(failure)).doesNotContain(SECRET);
            assertThat(faults.messages()).singleElement().asString().contains(id, "shop.Books/Run");
        }
    }

    @Test
    void aFaultThatRiskyHasLoggedKeepsItsId() {
        StatusRuntimeException failure = served.failureOf(answer ->
                served.app.bean(Shelf.class).ask(() -> Integer.parseInt(SECRET)).unwrap());
        assertThat(faults.messages())
                .singleElement()
                .asString()
                .contains(detail(failure, ErrorInfo.class).getMetadataOrThrow("errorId"));
    }

    @Test
    void anotherServicesFailureIsMasked() {
        Failure theirs = Failure.unauthenticated(SECRET).asRemote();
        StatusRuntimeException failure = answerTo(theirs);
        assertThat(failure.getStatus().getCode()).isEqualTo(Status.Code.INTERNAL);
        assertThat(detail(failure, ErrorInfo.class).getReason()).isEqualTo("bad-gateway");
        assertThat(allOf(failure)).doesNotContain(SECRET);
        assertThat(answerTo(theirs.passOn())).hasMessage("UNAUTHENTICATED: " + SECRET);
    }

    @Test
    void anErrGivenToOnErrorHasItsStatusAlsoFromAFuture() {
        ErrException thrown = thrownFor(Failure.notFound("No book"));
        assertThat(served.failureOf(answer -> answer.onError(thrown))).hasMessage("NOT_FOUND: No book");
        assertThat(served.failureOf(answer -> answer.onError(new CompletionException(thrown))))
                .hasMessage("NOT_FOUND: No book");
    }

    @Test
    void theStatusInACauseIsNotPassedOnByOnError() {
        ErrException failure = thrownFor(failureOfAnotherService());
        assertThat(allOf(served.failureOf(answer -> {
                    answer.onError(Status.UNKNOWN.withCause(failure).asException());
                })))
                .contains("INTERNAL")
                .doesNotContain(SECRET);
        // This is how Kotlin's stubs close a call.
        assertThat(allOf(served.failureOf(answer -> answer.onError(
                        Status.fromThrowable(failure).withCause(failure).asException()))))
                .contains("INTERNAL")
                .doesNotContain(SECRET);
    }

    @Test
    void aStatusThatTheServiceChoseStays() {
        Status chosen = Status.ALREADY_EXISTS.withDescription("Twice").withCause(thrownFor(Failure.conflict("No")));
        assertThat(served.failureOf(answer -> answer.onError(chosen.asException())))
                .hasMessage("ALREADY_EXISTS: Twice");
    }

    @Test
    void anErrEndsAStreamAfterItsValues() {
        script = answer -> List.of("Emma", "Ulysses")
                .forEach(title -> answer.onNext(new Shelf().find(title).unwrap()));
        Iterator<String> values = ClientCalls.blockingServerStreamingCall(served.channel, RUN, CallOptions.DEFAULT, "");
        assertThat(values.next()).isEqualTo("Austen");
        assertThat(catchThrowableOfType(StatusRuntimeException.class, values::next))
                .hasMessageStartingWith("NOT_FOUND");
    }

    @Test
    void aServiceThatReadsAStreamHearsThatItFailed() {
        CompletableFuture<Throwable> ended = new CompletableFuture<>();
        StreamObserver<String> titles = ClientCalls.asyncClientStreamingCall(
                served.channel.newCall(ADD, CallOptions.DEFAULT), new StreamObserver<>() {
                    @Override
                    public void onNext(String value) {}

                    @Override
                    public void onError(Throwable failure) {
                        ended.complete(failure);
                    }

                    @Override
                    public void onCompleted() {
                        ended.complete(null);
                    }
                });
        List.of("Emma", "Ulysses", "Emma").forEach(titles::onNext);
        titles.onCompleted();
        assertThat(ended.join()).hasMessageStartingWith("NOT_FOUND");
        await().untilAsserted(
                        () -> assertThat(served.app.bean(Books.class).heard).containsExactly("Austen", "failed"));
    }

    @Test
    void theObservationHasTheError() {
        try (Served own = Served.with("risky.grpc.enabled=true")) {
            assertThat(own.failureOf(
                            answer -> Result.err(Failure.unavailable("Down")).unwrap()))
                    .isNotNull();
            await().untilAsserted(
                            () -> assertThat(own.app.bean(Observations.class).errors("grpc.server"))
                                    .containsExactly(true));
        }
    }

    @Test
    void anyOtherExceptionEndsAsItDoesWithTheSwitchOff() {
        try (Served off = Served.with("risky.grpc.enabled=false")) {
            for (RuntimeException other : List.of(
                    new IllegalStateException(SECRET),
                    Status.NOT_FOUND.withDescription(SECRET).asRuntimeException())) {
                Consumer<StreamObserver<String>> throwing = answer -> {
                    throw other;
                };
                assertThat(served.failureOf(throwing))
                        .hasMessage(off.failureOf(throwing).getMessage());
            }
            assertThat(off.failureOf(answer -> new Shelf().find("Ulysses").unwrap()))
                    .hasMessageStartingWith("UNKNOWN");
        }
    }

    static class CatchAll {
        @Bean
        GrpcExceptionHandler catchAll() {
            return thrown ->
                    Status.DATA_LOSS.withDescription(thrown.getMessage()).asException();
        }
    }

    @Test
    void theApplicationsHandlerGetsOnlyOtherExceptions() {
        try (Served own = Served.with(CatchAll.class)) {
            assertThat(own.failureOf(answer -> new Shelf().find("Ulysses").unwrap()))
                    .hasMessageStartingWith("NOT_FOUND");
            assertThat(own.failureOf(answer -> answer.onError(new IOException("own"))))
                    .hasMessage("DATA_LOSS: own");
        }
    }

    @Test
    void aClientsDeadlineIsATimeout() {
        script = answer -> {};
        CallOptions soon = CallOptions.DEFAULT.withDeadlineAfter(100, TimeUnit.MILLISECONDS);
        Result<Object, Failure> late = served.app
                .bean(Shelf.class)
                .ask(() -> ClientCalls.blockingServerStreamingCall(served.channel, RUN, soon, "")
                        .next());
        assertThat(late.unwrapErr().code()).isEqualTo("timeout");
    }

    @Test
    void aClientsLostConnectionIsUnavailable() throws IOException {
        try (OddServer hangsUp = new OddServer()) {
            ManagedChannel channel = ManagedChannelBuilder.forAddress(
                            "127.0.0.1", URI.create(hangsUp.address()).getPort())
                    .usePlaintext()
                    .build();
            Result<Object, Failure> lost = served.app
                    .bean(Shelf.class)
                    .ask(() -> ClientCalls.blockingUnaryCall(channel, FIND, CallOptions.DEFAULT, "Emma"));
            channel.shutdownNow();
            assertThat(lost.unwrapErr().code()).isEqualTo("unavailable");
        }
    }
}
