/**
 * Records the meters {@code risky.calls}, {@code risky.problems}, {@code risky.listener.errors} and
 * {@code risky.tap.failures}.
 */
@NullMarked
package dev.risky.spring.metrics;

import org.jspecify.annotations.NullMarked;
