/** Measures Risky beside its peers. {@code docs/performance.md} has the method and the figures. */
@NullMarked
package dev.risky.benchmarks;

import org.jspecify.annotations.NullMarked;
