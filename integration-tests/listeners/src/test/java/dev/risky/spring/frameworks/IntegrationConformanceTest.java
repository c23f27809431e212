package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.catchThrowable;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.Values;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import java.util.Map;
import java.util.Set;
import org.springframework.integration.channel.QueueChannel;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.support.MessageBuilder;

class IntegrationConformanceTest extends ConformanceSuite {

    @Override
    protected String name() {
        return "Spring Integration";
    }

    @Override
    protected String source(Cell cell) {
        return cell.source(
                "",
                "@org.springframework.integration.annotation.ServiceActivator(inputChannel = \"to-%s\", async = \"true\")"
                        .formatted(cell.id()),
                "String text");
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.LIST));
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        return App.start(with(cells, "test.with=integration"));
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) {
        QueueChannel answers = new QueueChannel();
        Message<String> request = MessageBuilder.withPayload("request")
                .setReplyChannel(answers)
                .setErrorChannel(answers)
                .build();
        if (catchThrowable(() -> app.context
                        .getBean("to-" + cell.id(), MessageChannel.class)
                        .send(request))
                != null) {
            return Map.of("reaches", "the sender");
        }
        Message<?> answer = answers.receive(cell.shape().form() == Shape.Form.VOID ? 0 : 20_000);
        if (answer == null) {
            return Map.of("reaches", "nobody");
        }
        return answer.getPayload() instanceof Throwable
                ? Map.of("reaches", "the error channel")
                : Map.of("reaches", "the reply channel", VALUE, Values.describe(answer.getPayload()));
    }
}
