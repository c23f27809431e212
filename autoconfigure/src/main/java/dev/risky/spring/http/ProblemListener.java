package dev.risky.spring.http;

import dev.risky.spring.Internal;

/** Is notified once of each problem. An implementation must not throw. */
@Internal
@FunctionalInterface
public interface ProblemListener {

    void onProblem(Exchange request, int status, String code);
}
