/** Provides the {@code risky} actuator endpoint, and the live page that reads it. */
@NullMarked
package dev.risky.spring.actuate;

import org.jspecify.annotations.NullMarked;
