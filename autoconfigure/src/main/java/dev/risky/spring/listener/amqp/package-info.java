/** Adapts the listeners of Spring AMQP for RabbitMQ. */
@NullMarked
package dev.risky.spring.listener.amqp;

import org.jspecify.annotations.NullMarked;
