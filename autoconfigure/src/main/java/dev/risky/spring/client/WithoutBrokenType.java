package dev.risky.spring.client;
import org.springframework.http.HttpRequest;

/** An answer without the content type that Spring would throw on before it looks at the status. */
record WithoutBrokenType(ClientHttpResponse response) implements ClientHttpResponse {
    static ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution rest) throws IOException {
        ClientHttpResponse response = rest.execute(request, body);
        return Result.attempt(response.getHeaders()::getContentType).isOk() ? response : new WithoutBrokenType(response);
    }

    @Override
    public HttpHeaders getHeaders() {
        HttpHeaders headers = new HttpHeaders();
        response.getHeaders().forEach(headers::addAll);
        headers.remove(HttpHeaders.CONTENT_TYPE);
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
