package dev.risky.spring.http;

import dev.risky.spring.Internal;

/** Hears of each problem, once. It must never throw. */
@Internal
@FunctionalInterface
public interface ProblemListener {

    void onProblem(Exchange request, int status, String code);
}
