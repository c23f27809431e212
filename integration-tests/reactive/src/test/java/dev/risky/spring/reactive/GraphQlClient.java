package dev.risky.spring.reactive;

import dev.risky.spring.App;
import graphql.ExecutionResult;
import graphql.GraphQLError;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CopyOnWriteArrayList;
import org.reactivestreams.Publisher;
import org.springframework.graphql.ExecutionGraphQlService;
import org.springframework.graphql.execution.SubscriptionPublisherException;
import org.springframework.graphql.support.DefaultExecutionGraphQlRequest;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Calls the service that is behind each of Spring for GraphQL's transports. */
record GraphQlClient(App app) {

    /**
     * What a subscriber got. A query is one event.
     *
     * @param ending the errors with which the stream failed
     */
    record Answer(List<ExecutionResult> events, List<GraphQLError> ending) {
        List<String> data() {
            return events.stream()
                    .map(event -> String.valueOf(event.<Object>getData()))
                    .toList();
        }

        List<GraphQLError> errors() {
            return events.stream().flatMap(event -> event.getErrors().stream()).toList();
        }
    }

    Answer ask(String document) {
        ExecutionResult result = app.bean(ExecutionGraphQlService.class)
                .execute(new DefaultExecutionGraphQlRequest(document, null, null, null, "1", Locale.ENGLISH))
                .block()
                .getExecutionResult();
        if (!(result.getData() instanceof Publisher<?> stream)) {
            return new Answer(List.of(result), List.of());
        }
        List<GraphQLError> ending = new CopyOnWriteArrayList<>();
        List<ExecutionResult> events = Flux.from(stream)
                .cast(ExecutionResult.class)
                .onErrorResume(
                        SubscriptionPublisherException.class,
                        end -> Mono.fromRunnable(() -> ending.addAll(end.getErrors())))
                .collectList()
                .block();
        return new Answer(events, ending);
    }
}
