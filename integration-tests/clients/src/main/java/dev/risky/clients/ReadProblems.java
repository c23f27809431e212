package dev.risky.clients;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.openapitools.client.ApiClient;
import org.openapitools.client.model.AbstractOpenApiSchema;
import org.openapitools.client.model.CardDeclinedProblem;
import org.openapitools.client.model.NotAcceptableProblem;
import org.openapitools.client.model.NotFoundProblem;
import org.openapitools.client.model.NothingToInvoiceProblem;
import org.openapitools.client.model.OrderNotFoundProblem;
import org.openapitools.client.model.PaymentsDownProblem;
import org.openapitools.client.model.Place400Response;
import org.openapitools.client.model.Place409Response;
import org.openapitools.client.model.UnknownProductProblem;
import org.openapitools.client.model.UnsupportedMediaTypeProblem;

/** Reads the shop's real problems into the classes that openapi-generator has made for their responses. */
public final class ReadProblems {

    private static final String JSON = "application/json";
    private static final ObjectMapper MAPPER = new ApiClient().getObjectMapper();

    private ReadProblems() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        String shop = "http://" + arguments[0];
        read(order(shop, cart("4242", "A-17", 3)), Place409Response.class);
        read(order(shop, cart("4242", "Z-00", 1)), UnknownProductProblem.class);
        read(order(shop, cart("declined", "B-02", 1)), CardDeclinedProblem.class);
        read(order(shop, cart("down", "B-02", 1)), PaymentsDownProblem.class);
        read(order(shop, cart("4242", "B-02", 0)), Place400Response.class);
        read(order(shop, "{"), Place400Response.class);
        read(order(shop, cart("4242", "B-02", 1)).setHeader("Accept", "text/xml"), NotAcceptableProblem.class);
        read(order(shop, "").setHeader("Content-Type", "text/plain"), UnsupportedMediaTypeProblem.class);
        read(HttpRequest.newBuilder(URI.create(shop + "/orders/99")), OrderNotFoundProblem.class);
        read(HttpRequest.newBuilder(URI.create(shop + "/orders/99/invoice")), NothingToInvoiceProblem.class);
        read(HttpRequest.newBuilder(URI.create(shop + "/products/none")), NotFoundProblem.class);
    }

    /** Fails unless the object holds all that the response had. */
    private static void read(HttpRequest.Builder request, Class<?> type) throws IOException, InterruptedException {
        String body = HttpClient.newHttpClient()
                .send(request.build(), HttpResponse.BodyHandlers.ofString())
                .body();
        Object problem = MAPPER.readValue(body, type);
        Object variant = problem instanceof AbstractOpenApiSchema choice ? choice.getActualInstance() : problem;
        String written = MAPPER.writeValueAsString(variant);
        if (!MAPPER.readTree(written)
                .properties()
                .containsAll(MAPPER.readTree(body).properties())) {
            throw new IllegalStateException(body + " was read as " + written);
        }
        System.out.println("Read " + variant.getClass().getSimpleName());
    }

    private static HttpRequest.Builder order(String shop, String body) {
        return HttpRequest.newBuilder(URI.create(shop + "/orders"))
                .header("Content-Type", JSON)
                .POST(HttpRequest.BodyPublishers.ofString(body));
    }

    private static String cart(String card, String sku, int quantity) {
        return "{\"email\":\"a@example.com\",\"card\":\"%s\",\"items\":[{\"sku\":\"%s\",\"quantity\":%d}]}"
                .formatted(card, sku, quantity);
    }
}
