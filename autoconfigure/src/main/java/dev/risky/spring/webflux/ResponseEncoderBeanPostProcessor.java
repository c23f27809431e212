package dev.risky.spring.webflux;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.json.ApplicationJson;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.codec.EncoderHttpMessageWriter;
import org.springframework.http.codec.HttpMessageEncoder;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.http.codec.ServerSentEventHttpMessageWriter;
import org.springframework.web.reactive.function.server.support.ServerResponseResultHandler;
import org.springframework.web.reactive.result.method.annotation.AbstractMessageWriterResultHandler;

/** Puts a {@link ResponseEncoder} around each Jackson encoder that writes the body of a handler or a route. */
final class ResponseEncoderBeanPostProcessor implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof AbstractMessageWriterResultHandler handler) {
            ForeignMember.WEBFLUX_MESSAGE_WRITERS.set(handler, wrapped(handler.getMessageWriters()));
        } else if (bean instanceof ServerResponseResultHandler handler) {
            handler.setMessageWriters(wrapped(handler.getMessageWriters()));
        }
        return bean;
    }

    private static List<HttpMessageWriter<?>> wrapped(List<HttpMessageWriter<?>> writers) {
        List<HttpMessageWriter<?>> copy = new ArrayList<>(writers);
        copy.replaceAll(ResponseEncoderBeanPostProcessor::wrappedIfJackson);
        return copy;
    }

    /** A subclass of a writer has behaviour of its own, which a new writer would lose. */
    private static HttpMessageWriter<?> wrappedIfJackson(HttpMessageWriter<?> writer) {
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
