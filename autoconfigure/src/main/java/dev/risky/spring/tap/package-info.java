/** Runs a method's taps once its transaction has ended. */
@NullMarked
package dev.risky.spring.tap;

import org.jspecify.annotations.NullMarked;
