package dev.risky.demo;

import com.jayway.jsonpath.JsonPath;
import dev.risky.Result;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** A fresh shop on loopback, with a database of its own. */
final class Shop implements AutoCloseable {

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    final ConfigurableApplicationContext context;

    Shop(String... arguments) {
        context = new SpringApplicationBuilder(ShopApplication.class)
                .properties("server.port=0", "server.shutdown=immediate")
                .run(arguments);
    }

    static String cart(String card, String sku, int quantity) {
        return "{\"email\":\"a@example.com\",\"card\":\"%s\",\"items\":[{\"sku\":\"%s\",\"quantity\":%d}]}"
                .formatted(card, sku, quantity);
    }

    String address() {
        return "127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
    }

    HttpResponse<String> get(String path) {
        return send(request(path));
    }

    Object read(String path, String jsonPath) {
        return JsonPath.read(get(path).body(), jsonPath);
    }

    HttpResponse<String> post(String path, String json) {
        return send(request(path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json)));
    }

    HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://" + address() + path)).timeout(Duration.ofSeconds(30));
    }

    static HttpResponse<String> send(HttpRequest.Builder request) {
        return Result.attempt(() -> HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString()))
                .unwrap();
    }

    @Override
    public void close() {
        context.close();
    }
}
