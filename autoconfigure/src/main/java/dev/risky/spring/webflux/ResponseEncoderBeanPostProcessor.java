package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.json.ApplicationJson;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.HttpMessageEncoder;
import org.springframework.http.codec.ServerSentEventHttpMessageWriter;
import org.springframework.web.reactive.function.server.support.ServerResponseResultHandler;
import org.springframework.web.reactive.result.method.annotation.AbstractMessageWriterResultHandler;

/** Puts a {@link ResponseEncoder} around each Jackson encoder that writes the body of a handler or a route. */
final class ResponseEncoderBeanPostProcessor implements BeanPostProcessor {

    /** One of the two classes has no getter for this field, and the other has no setter. */
    private static final String WRITERS = "messageWriters";

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof AbstractMessageWriterResultHandler || bean instanceof ServerResponseResultHandler) {
            DirectFieldAccessor fields = new DirectFieldAccessor(bean);
            List<Object> writers = new ArrayList<>((List<?>) requireNonNull(fields.getPropertyValue(WRITERS)));
            writers.replaceAll(ResponseEncoderBeanPostProcessor::wrapped);
            fields.setPropertyValue(WRITERS, writers);
        }
        return bean;
    }

    /** A subclass of a writer has behaviour of its own, which a new writer would lose. */
    private static Object wrapped(Object writer) {
        if (writer.getClass() == EncoderHttpMessageWriter.class
                && ((EncoderHttpMessageWriter<?>) writer).getEncoder() instanceof HttpMessageEncoder<?> encoder
                && ApplicationJson.usesJackson(encoder)) {
            return new EncoderHttpMessageWriter<>(new ResponseEncoder<>(encoder));
        }
        if (writer.getClass() == ServerSentEventHttpMessageWriter.class
                && ((ServerSentEventHttpMessageWriter) writer).getEncoder() instanceof HttpMessageEncoder<?> encoder
                && ApplicationJson.usesJackson(encoder)) {
            return new ServerSentEventHttpMessageWriter(new ResponseEncoder<>(encoder));
        }
        return writer;
    }
}
