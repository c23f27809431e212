/** Adapts {@code @EventListener} and {@code @TransactionalEventListener} methods. */
@NullMarked
package dev.risky.spring.listener.event;

import org.jspecify.annotations.NullMarked;
