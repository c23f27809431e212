/** AssertJ assertions for Results and problem responses. */
@NullMarked
package dev.risky.test;

import org.jspecify.annotations.NullMarked;
