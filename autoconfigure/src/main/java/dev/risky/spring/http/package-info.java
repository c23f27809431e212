/** What Spring MVC and WebFlux share: how a handler declares a Result, and the problem for an error. */
@NullMarked
package dev.risky.spring.http;

import org.jspecify.annotations.NullMarked;
