/** Violations, with their paths and pointers; and what Bean Validation needs to know of a Result. */
@NullMarked
package dev.risky.spring.validation;

import org.jspecify.annotations.NullMarked;
