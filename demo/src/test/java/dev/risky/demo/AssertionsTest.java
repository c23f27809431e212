package dev.risky.demo;

import static dev.risky.test.ProblemAssert.assertThatProblem;
import static dev.risky.test.ResultAssert.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.post;

import dev.risky.Result;
import dev.risky.demo.StockError.OutOfStock;
import dev.risky.test.RiskyMockMvc;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/** The shop, tested as the manual tells users to test. */
class AssertionsTest {
    private static Shop shop;

    @BeforeAll
    static void open() {
        shop = new Shop();
    }

    @AfterAll
    static void close() {
        shop.close();
    }

    private static Cart cart(String sku, int quantity) {
        return new Cart("a@example.com", "4242", List.of(new Cart.Item(sku, quantity)));
    }

    @Test
    void aServiceGivesResults() {
        Inventory inventory = shop.context.getBean(Inventory.class);
        OrderService orders = shop.context.getBean(OrderService.class);

        assertThat(orders.place(cart("B-02", 2))).value().returns(2, PlacedOrder::getUnits);

        assertThat(inventory.price(cart("A-17", 3))).error(OutOfStock.class).returns(2, OutOfStock::available);
        assertThat(orders.find(99)).hasErrorCode("order-not-found");
    }

    @Test
    void aControllerGivesProblems() throws Exception {
        MockMvc mvc = MockMvcBuilders.webAppContextSetup((WebApplicationContext) shop.context)
                .build();

        assertThatProblem(mvc.perform(get("/orders/99")))
                .hasStatus(404)
                .hasCode("order-not-found")
                .hasMember("id", 99);

        assertThatProblem(mvc.perform(
                        post("/orders/batch").contentType("application/json").content(Shop.cart("4242", "B-02", 0))))
                .hasViolation("#/items/0/quantity", "Min");
    }

    @Test
    void aStandaloneControllerGivesProblemsAndStoredForms() throws Exception {
        MockMvc mvc = MockMvcBuilders.standaloneSetup(shop.context.getBean(ShopController.class))
                .apply(RiskyMockMvc.risky())
                .build();

        assertThatProblem(mvc.perform(get("/orders/99"))).hasMember("id", 99);
        assertThat(mvc.perform(post("/orders/batch")
                                .contentType("application/json")
                                .content(Shop.cart("4242", "Z-99", 1)))
                        .andReturn()
                        .getResponse()
                        .getContentAsString())
                .isEqualTo("[{\"err\":{\"code\":\"unknown-product\",\"sku\":\"Z-99\"}}]");
    }

    @Test
    void aBatchReportsEachLineAndKeepsThoseThatWorked() {
        JsonMapper mapper = shop.context.getBean(JsonMapper.class);
        Cart cart = new Cart(
                "a@example.com",
                "4242",
                List.of(new Cart.Item("A-17", 3), new Cart.Item("C-33", 5), new Cart.Item("Z-99", 1)));
        String json =
                shop.post("/orders/batch", mapper.writeValueAsString(cart)).body();

        List<Result<PlacedOrder, OrderError>> lines = mapper.readValue(json, new TypeReference<>() {});

        assertThat(lines).hasSize(3);
        assertThat(lines.get(0)).hasError(new OrderError.Stock(new OutOfStock("A-17", 2)));
        assertThat(lines.get(1)).value().returns(5, PlacedOrder::getUnits);
        assertThat(lines.get(2)).hasErrorCode("unknown-product");
        assertThat(shop.read("/products/C-33", "$.stock")).isEqualTo(495);
        assertThat(shop.post("/orders/batch", Shop.cart("down", "C-33", 1)).body())
                .matches("\\[\\{\"err\":\\{\"code\":\"payments-down\",\"errorId\":\"[0-9a-f-]+\"}}]");
    }
}
