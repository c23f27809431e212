package dev.risky.spring.oracle;

import java.util.List;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.transaction.annotation.EnableTransactionManagement;

/** How an application is wired. Each also has a second manager, which is no default candidate. */
record SetUp(Access access, boolean cglib, Order order) {

    static final List<SetUp> ALL = List.of(
            new SetUp(Access.JDBC, true, Order.DEFAULT),
            new SetUp(Access.JDBC, false, Order.TRANSACTION_FIRST),
            new SetUp(Access.JPA, false, Order.CACHE_FIRST),
            new SetUp(Access.OPEN_IN_VIEW, true, Order.DEFAULT),
            new SetUp(Access.OPEN_IN_VIEW, true, Order.TRANSACTION_FIRST));

    enum Access {
        JDBC,
        JPA,
        OPEN_IN_VIEW
    }

    enum Order {
        DEFAULT(Unordered.class),
        TRANSACTION_FIRST(TransactionFirst.class),
        CACHE_FIRST(CacheFirst.class);

        final Class<?> configuration;

        Order(Class<?> configuration) {
            this.configuration = configuration;
        }
    }

    @EnableCaching
    static class Unordered {}

    @EnableCaching
    @EnableTransactionManagement(order = 0)
    static class TransactionFirst {}

    @EnableCaching(order = 0)
    @EnableTransactionManagement(order = 1)
    static class CacheFirst {}
}
