/** Adapts the message handlers of STOMP controllers. */
@NullMarked
package dev.risky.spring.listener.stomp;

import org.jspecify.annotations.NullMarked;
