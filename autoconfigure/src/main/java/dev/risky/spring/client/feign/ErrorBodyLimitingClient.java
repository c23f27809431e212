package dev.risky.spring.client.feign;

import dev.risky.Result;
import dev.risky.spring.client.ClientResponses;
import feign.Client;
import feign.Request;
import feign.Response;
import java.io.IOException;
import java.io.InputStream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;

/**
 * Reads the body of an error response within Risky's limits, for a method that returns a Result. Feign's logger and its
 * error decoder come later, and would each read a body to its end.
 */
record ErrorBodyLimitingClient(Client delegate, ClientResponses responses) implements Client {

    @Override
    public Response execute(Request request, Request.Options options) throws IOException {
        Response response = delegate.execute(request, options);
        if (!FeignMessages.isErrorStatus(response.status())
                || response.body() == null
                || FeignMessages.senderOf(request)
                        .filter(method -> method.getReturnType() == Result.class)
                        .isEmpty()) {
            return response;
        }
        try (response) {
            return response.toBuilder()
                    .body(responses.readErrorBody(new FeignHttpInputMessage(response)))
                    .build();
        }
    }

    private record FeignHttpInputMessage(Response response) implements HttpInputMessage {
        @Override
        public InputStream getBody() throws IOException {
            return response.body().asInputStream();
        }

        @Override
        public HttpHeaders getHeaders() {
            return FeignMessages.toHttpHeaders(response.headers());
        }
    }
}
