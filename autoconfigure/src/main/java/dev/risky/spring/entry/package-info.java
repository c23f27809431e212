/**
 * Makes sure that a framework which calls a bean's method sees the plain type, or that the application does not start.
 * An entry method is a method that a framework calls, such as a listener, a job or a tool.
 */
@NullMarked
package dev.risky.spring.entry;

import org.jspecify.annotations.NullMarked;
