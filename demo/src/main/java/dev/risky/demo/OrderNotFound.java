package dev.risky.demo;

import dev.risky.annotation.Problem;

/** The one way in which finding an order can fail. */
@Problem(status = 404, detail = "Order {id} does not exist")
public record OrderNotFound(long id) {}
