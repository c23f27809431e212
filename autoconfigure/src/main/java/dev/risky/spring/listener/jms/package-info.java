/** Adapts the listeners of Spring JMS. */
@NullMarked
package dev.risky.spring.listener.jms;

import org.jspecify.annotations.NullMarked;
