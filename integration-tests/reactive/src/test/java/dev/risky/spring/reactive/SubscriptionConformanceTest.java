package dev.risky.spring.reactive;

class SubscriptionConformanceTest extends GraphQlConformanceSuite {

    SubscriptionConformanceTest() {
        super("Subscription");
    }

    @Override
    protected String name() {
        return "GraphQL subscriptions";
    }
}
