/** Finds the Result in a return type, and the Err in a returned value. */
@NullMarked
package dev.risky.spring.returns;

import org.jspecify.annotations.NullMarked;
