package dev.risky.spring.client;

import dev.risky.Result;
import java.io.IOException;
import java.io.InputStream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpResponse;

/** An answer without the content type that Spring would throw on before it looks at the status. */
record WithoutBrokenType(ClientHttpResponse response) implements ClientHttpResponse {
    static ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution rest)
            throws IOException {
        ClientHttpResponse response = rest.execute(request, body);
        return Result.attempt(response.getHeaders()::getContentType).isOk()
                ? response
                : new WithoutBrokenType(response);
    }

    @Override
    public HttpHeaders getHeaders() {
        HttpHeaders headers = new HttpHeaders();
        response.getHeaders().forEach((name, values) -> {
            if (!HttpHeaders.CONTENT_TYPE.equalsIgnoreCase(name)) {
                headers.addAll(name, values);
            }
        });
        return headers;
    }

    @Override
    public HttpStatusCode getStatusCode() throws IOException {
        return response.getStatusCode();
    }

    @Override
    public String getStatusText() throws IOException {
        return response.getStatusText();
    }

    @Override
    public InputStream getBody() throws IOException {
        return response.getBody();
    }

    @Override
    public void close() {
        response.close();
    }
}
