package dev.risky.spring.web;

import dev.risky.spring.Internal;
import jakarta.servlet.http.HttpServletRequest;

/** Hears of each problem, once. It must never throw. */
@Internal
@FunctionalInterface
public interface ProblemListener {

    void onProblem(HttpServletRequest request, int status, String code);
}
