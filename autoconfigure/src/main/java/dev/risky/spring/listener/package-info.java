/** Listeners, jobs and events: to the framework that calls one, an Ok is its value and an Err is thrown. */
@NullMarked
package dev.risky.spring.listener;

import org.jspecify.annotations.NullMarked;
