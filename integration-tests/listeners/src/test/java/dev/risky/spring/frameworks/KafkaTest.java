package dev.risky.spring.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.listener.Outcomes;
import dev.risky.spring.listener.Secrets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.core.MethodParameter;
import org.springframework.kafka.annotation.DltHandler;
import org.springframework.kafka.annotation.KafkaHandler;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.annotation.KafkaListenerConfigurer;
import org.springframework.kafka.annotation.RetryableTopic;
import org.springframework.kafka.config.KafkaListenerEndpointRegistrar;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.ConsumerSeekAware;
import org.springframework.kafka.listener.DeadLetterPublishingRecoverer;
import org.springframework.kafka.listener.DefaultAfterRollbackProcessor;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.support.KafkaHeaders;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.messaging.handler.invocation.HandlerMethodArgumentResolver;
import org.springframework.messaging.support.MessageBuilder;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.backoff.FixedBackOff;

class KafkaTest {

    private static final List<String> DEAD = List.of("try", "try", "try", "dead");
    private static final Map<String, String> CODES = new ConcurrentHashMap<>();
    private static final Map<String, Map<String, String>> HEADERS = new ConcurrentHashMap<>();

    static DeadLetterPublishingRecoverer recoverer(KafkaTemplate<?, ?> kafka) {
        return new DeadLetterPublishingRecoverer(kafka, (record, failure) -> new TopicPartition("dead", 0));
    }

    static void noteDead(ConsumerRecord<?, String> letter) {
        Header code = letter.headers().lastHeader("risky_error_code");
        CODES.put(letter.value(), code == null ? "none" : new String(code.value(), UTF_8));
        Map<String, String> headers = new HashMap<>();
        letter.headers().forEach(header -> headers.put(header.key(), new String(header.value(), UTF_8)));
        HEADERS.put(letter.value(), headers);
        Traffic.dead(letter.value());
    }

    static class ThreeTries {
        @Bean
        DefaultErrorHandler errorHandler(KafkaTemplate<?, ?> kafka) {
            return new DefaultErrorHandler(recoverer(kafka), new FixedBackOff(0, 2));
        }
    }

    static class Ends {
        @KafkaListener(id = "dead", topics = "dead")
        void dead(ConsumerRecord<?, String> letter) {
            noteDead(letter);
        }

        @KafkaListener(id = "replies", topics = "replies")
        void reply(String reply) {
            Traffic.replied(reply);
        }
    }

    /** The application's own way to an argument. */
    record Text(String value) {}

    static class OwnArguments implements KafkaListenerConfigurer, HandlerMethodArgumentResolver {
        @Override
        public void configureKafkaListeners(KafkaListenerEndpointRegistrar registrar) {
            registrar.setCustomMethodArgumentResolvers(this);
        }

        @Override
        public boolean supportsParameter(MethodParameter parameter) {
            return parameter.getParameterType() == Text.class;
        }

        @Override
        public Object resolveArgument(MethodParameter parameter, Message<?> message) {
            return new Text((String) message.getPayload());
        }
    }

    static class Listeners {
        @Risky
        @KafkaListener(id = "replying", topics = "replying")
        @SendTo("replies")
        Result<String, Failure> replying(String text) {
            return Outcomes.result(Traffic.tried(text));
        }

        @KafkaListener(id = "replyingTwin", topics = "replyingTwin")
        @SendTo("replies")
        String replyingTwin(String text) {
            return Outcomes.plain(Traffic.tried(text));
        }

        @KafkaListener(id = "silent", topics = "silent")
        Result<Void, Failure> silent(String text) {
            return Outcomes.nothing(Traffic.tried(text));
        }

        @KafkaListener(id = "silentTwin", topics = "silentTwin")
        void silentTwin(String text) {
            Outcomes.plain(Traffic.tried(text));
        }

        @Risky
        @KafkaListener(id = "batch", topics = "batch", batch = "true")
        Result<Void, Failure> batch(List<String> texts) {
            return Outcomes.nothing(Traffic.tried(texts.get(0)));
        }

        @KafkaListener(id = "batchTwin", topics = "batchTwin", batch = "true")
        void batchTwin(List<String> texts) {
            Outcomes.plain(Traffic.tried(texts.get(0)));
        }

        @Risky
        @KafkaListener(id = "own", topics = "own")
        Result<Void, Failure> own(Text text) {
            return Outcomes.nothing(Traffic.tried(text.value()));
        }

        @KafkaListener(id = "ownTwin", topics = "ownTwin")
        void ownTwin(Text text) {
            Outcomes.plain(Traffic.tried(text.value()));
        }

        @Risky
        @KafkaListener(id = "message", topics = "message")
        @SendTo
        Result<Message<String>, Failure> message(String text) {
            return Outcomes.result(Traffic.tried(text)).map(Listeners::addressed);
        }

        @KafkaListener(id = "messageTwin", topics = "messageTwin")
        @SendTo
        Message<String> messageTwin(String text) {
            return addressed(Outcomes.plain(Traffic.tried(text)));
        }

        private static Message<String> addressed(String reply) {
            return MessageBuilder.withPayload(reply)
                    .setHeader(KafkaHeaders.TOPIC, "replies")
                    .build();
        }
    }

    @KafkaListener(id = "handler", topics = "handler")
    static class Handler {
        @KafkaHandler
        @SendTo("replies")
        Result<String, Failure> hear(String text) {
            return Outcomes.result(Traffic.tried(text));
        }
    }

    @KafkaListener(id = "handlerTwin", topics = "handlerTwin")
    static class HandlerTwin {
        @KafkaHandler
        @SendTo("replies")
        String hear(String text) {
            return Outcomes.plain(Traffic.tried(text));
        }
    }

    static class RetryTopics {
        @Bean
        static ThreadPoolTaskScheduler scheduler() {
            return new ThreadPoolTaskScheduler();
        }

        @Risky
        @KafkaListener(id = "topics", topics = "topics")
        @RetryableTopic(attempts = "2")
        Result<Void, Failure> topics(String text) {
            return Outcomes.nothing(Traffic.tried(text));
        }

        @KafkaListener(id = "topicsTwin", topics = "topicsTwin")
        @RetryableTopic(attempts = "2")
        void topicsTwin(String text) {
            Outcomes.plain(Traffic.tried(text));
        }

        @Risky
        @KafkaListener(id = "future", topics = "future")
        @RetryableTopic(attempts = "2")
        @SendTo("replies")
        CompletableFuture<Result<String, Failure>> future(String text) {
            return CompletableFuture.supplyAsync(() -> Outcomes.result(Traffic.tried(text)));
        }

        @KafkaListener(id = "futureTwin", topics = "futureTwin")
        @RetryableTopic(attempts = "2")
        @SendTo("replies")
        CompletableFuture<String> futureTwin(String text) {
            return CompletableFuture.supplyAsync(() -> Outcomes.plain(Traffic.tried(text)));
        }

        @DltHandler
        void dead(ConsumerRecord<?, String> letter) {
            noteDead(letter);
        }
    }

    @SuppressWarnings("unchecked")
    private static BiConsumer<String, String> sender(App app) {
        KafkaTemplate<String, String> kafka = app.bean(KafkaTemplate.class);
        return (topic, text) -> (kafka.isTransactional()
                        ? kafka.executeInTransaction(within -> within.send(topic, text))
                        : kafka.send(topic, text))
                .join();
    }

    private static App start(Object... parts) {
        Traffic.clear();
        return App.start(KafkaBroker.with(
                Stream.concat(Stream.of(parts), Stream.of(Ends.class, App.Metered.class, "test.with=kafka"))
                        .toArray()));
    }

    private static void assertCodes(String listener) {
        assertThat(Stream.of("refused", "fault", "early").map(way -> CODES.get(way + "-" + listener)))
                .containsExactly("taken", "unavailable", "taken");
        assertThat(CODES).containsEntry("fault-" + listener + "Twin", "none");
    }

    @Test
    void eachKindOfListenerEndsAsItsTwinAndItsDeadLetterHasTheCode() {
        try (App app = start(ThreeTries.class, OwnArguments.class, Listeners.class, Handler.class, HandlerTwin.class)) {
            for (String listener : List.of("replying", "message", "handler", "silent", "batch", "own")) {
                boolean replies = List.of("replying", "message", "handler").contains(listener);
                Traffic.assertEndsAsItsTwin(
                        listener, sender(app), replies ? List.of("try", "reply") : List.of("try"), DEAD);
                assertCodes(listener);
            }
            assertThat(app.count("risky.listener.errors", "kind", "kafka", "method", "replying", "error", "taken"))
                    .isEqualTo(6);
            assertThat(app.bean(Listeners.class).replying("refused-direct")).isEqualTo(Result.err(Outcomes.REFUSAL));
        }
    }

    @Test
    void retryTopicsWorkForAResultAndForAFutureOfOne() {
        try (App app = start(RetryTopics.class)) {
            Traffic.assertEndsAsItsTwin("topics", sender(app), List.of("try"), List.of("try", "try", "dead"));
            Traffic.assertEndsAsItsTwin("future", sender(app), List.of("try", "reply"), List.of("try", "try", "dead"));
            assertCodes("topics");
            assertCodes("future");
        }
    }

    static class Secretive {
        @KafkaListener(id = "secret", topics = "secret")
        Result<String, Secrets.ProviderDown> bare(String text) {
            return Secrets.result(text);
        }

        @KafkaListener(id = "secretFuture", topics = "secretFuture")
        @RetryableTopic(attempts = "1")
        CompletableFuture<Result<String, Secrets.ProviderDown>> future(String text) {
            return CompletableFuture.supplyAsync(() -> Secrets.result(text));
        }

        @DltHandler
        void dead(ConsumerRecord<?, String> letter) {
            noteDead(letter);
        }

        @Bean
        static ThreadPoolTaskScheduler scheduler() {
            return new ThreadPoolTaskScheduler();
        }
    }

    /** Spring Kafka copies the stack trace into a header, and that has the text of each cause, as for a thrown exception. */
    @Test
    void aDeadLetterHasNoHiddenMemberAndOnlyItsStackTraceHasAnExceptionsText() {
        try (App app = start(ThreeTries.class, Secretive.class)) {
            for (String topic : List.of("secret", "secretFuture")) {
                for (String way : Secrets.WAYS) {
                    String text = way + "-" + topic;
                    sender(app).accept(topic, text);
                    Traffic.awaitFate(text, List.of("dead"));

                    Map<String, String> headers = HEADERS.get(text);
                    assertThat(headers).containsEntry("risky_error_code", "provider-down");
                    assertThat(headers.toString()).doesNotContain(Secrets.HIDDEN_MEMBER, "orReturn() left");
                    headers.keySet().removeIf(name -> name.endsWith("exception-stacktrace"));
                    assertThat(headers.toString()).doesNotContain(Secrets.EXCEPTION_TEXT);
                }
            }
        }
    }

    static class Sending {
        @Autowired
        KafkaTemplate<String, String> kafka;

        @Bean
        static DefaultAfterRollbackProcessor<Object, Object> afterRollback(KafkaTemplate<?, ?> kafka) {
            return new DefaultAfterRollbackProcessor<>(recoverer(kafka), new FixedBackOff(0, 2), kafka, true);
        }

        @Risky
        @KafkaListener(id = "atomic", topics = "atomic")
        Result<Void, Failure> atomic(String text) {
            kafka.send("replies", text).join();
            return Outcomes.nothing(Traffic.tried(text));
        }

        @KafkaListener(id = "atomicTwin", topics = "atomicTwin")
        void atomicTwin(String text) {
            kafka.send("replies", text).join();
            Outcomes.plain(Traffic.tried(text));
        }
    }

    @Test
    void whatAListenerSentInItsTransactionIsAbortedByAnErr() {
        try (App app = start(Sending.class, "spring.kafka.producer.transaction-id-prefix=test-")) {
            Traffic.assertEndsAsItsTwin("atomic", sender(app), List.of("try", "reply"), DEAD);
            assertCodes("atomic");
        }
    }

    static class Statuses {
        @KafkaListener(id = "status", topics = "status")
        Result<Void, Failure> record(String text) {
            return Traffic.withStatus(text);
        }

        @KafkaListener(id = "statusBatch", topics = "statusBatch", batch = "true")
        Result<Void, Failure> batch(List<String> texts) {
            return Traffic.withStatus(texts.get(0));
        }

        @RetryableTopic(attempts = "3")
        @KafkaListener(id = "statusTopics", topics = "statusTopics")
        Result<Void, Failure> topics(String text) {
            return Traffic.withStatus(text);
        }

        @DltHandler
        void dead(ConsumerRecord<?, String> letter) {
            noteDead(letter);
        }

        @Bean
        static ThreadPoolTaskScheduler scheduler() {
            return new ThreadPoolTaskScheduler();
        }
    }

    @Test
    void whenOnlyFaultsAreRetriedARefusalIsADeadLetterAtOnce() {
        try (App app = start(ThreeTries.class, Statuses.class, "risky.listener.retry=faults")) {
            for (String topic : List.of("status", "statusBatch", "statusTopics")) {
                for (int status : topic.equals("status")
                        ? List.of(400, 404, 408, 409, 422, 423, 425, 429, 500, 503)
                        : List.of(404, 503)) {
                    sender(app).accept(topic, status + topic);
                    Traffic.awaitFate(
                            status + topic, Set.of(400, 404, 422).contains(status) ? List.of("try", "dead") : DEAD);
                }
                assertThat(CODES).containsEntry(404 + topic, "not-found");
            }
        }
    }

    @KafkaListener(id = "unaddressed", topics = "unaddressed")
    static class Unaddressed {
        @KafkaHandler
        Result<Message<String>, Failure> hear(String text) {
            return Result.ok(Listeners.addressed(text));
        }
    }

    @Test
    void aHandlersMessageGoesToItsOwnTopic() {
        try (App app = start(Unaddressed.class)) {
            sender(app).accept("unaddressed", "ok-unaddressed");
            Traffic.awaitFate("ok-unaddressed", List.of("reply"));
        }
    }

    static class Discarding {
        @KafkaListener(id = "discarding", topics = "discarding", batch = "true")
        List<Result<Void, Failure>> each(List<String> texts) {
            return texts.stream().map(Outcomes::nothing).toList();
        }
    }

    @Test
    void aBatchListenerThatDiscardsItsResultsFailsStartUp() {
        assertThat(App.refusal(() -> start(Discarding.class))).contains("Discarding.each(List)", "sends no reply");
    }

    static class Seeking implements ConsumerSeekAware {
        @Override
        public void onPartitionsAssigned(Map<TopicPartition, Long> assigned, ConsumerSeekCallback callback) {
            Traffic.note("seeking", "assigned");
        }

        @KafkaListener(id = "seeking", topics = "seeking")
        Result<Void, Failure> hear(String text) {
            return Result.ok();
        }
    }

    @Test
    void aListenerWithAResultStillGetsItsSeekCallbacks() {
        try (App app = start(Seeking.class)) {
            sender(app).accept("seeking", "ok");
            Traffic.awaitFate("seeking", List.of("assigned"));
        }
    }

    @Test
    void anUnknownRetryRuleStopsStartUp() {
        assertThatThrownBy(() -> start("risky.listener.retry=some"))
                .hasStackTraceContaining("Failed to bind properties under 'risky.listener.retry'");
    }
}
