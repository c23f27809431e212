/** Turns an exception into an error of a method's error type. */
@NullMarked
package dev.risky.spring.conversion;

import org.jspecify.annotations.NullMarked;
