package dev.risky.spring.frameworks;

/** An event for the one listener whose condition names this id. */
public record Addressed(String id) {}
