/** Adapts the listeners of Spring Kafka. */
@NullMarked
package dev.risky.spring.listener.kafka;

import org.jspecify.annotations.NullMarked;
