/** What is known about a method that gives a Result, and what one call of it does. It knows no proxy. */
@NullMarked
package dev.risky.spring.plan;

import org.jspecify.annotations.NullMarked;
