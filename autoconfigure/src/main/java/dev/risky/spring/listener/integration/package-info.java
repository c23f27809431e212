/** Adapts the endpoints of Spring Integration. */
@NullMarked
package dev.risky.spring.listener.integration;

import org.jspecify.annotations.NullMarked;
