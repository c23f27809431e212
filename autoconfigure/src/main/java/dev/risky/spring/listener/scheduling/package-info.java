/** Adapts {@code @Scheduled} methods. */
@NullMarked
package dev.risky.spring.listener.scheduling;

import org.jspecify.annotations.NullMarked;
