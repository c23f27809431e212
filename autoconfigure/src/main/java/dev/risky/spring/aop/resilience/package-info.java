/** Makes retries and circuit breakers see a 5xx Err as a failure. */
@NullMarked
package dev.risky.spring.aop.resilience;

import org.jspecify.annotations.NullMarked;
