package dev.risky.spring.callers;

/** What the server sends to an HTTP interface. */
public record Book(String title) {}
