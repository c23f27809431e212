package dev.risky.spring.reactive;

class GraphQlConformanceTest extends GraphQlConformanceSuite {

    GraphQlConformanceTest() {
        super("Query");
    }

    @Override
    protected String name() {
        return "GraphQL";
    }
}
