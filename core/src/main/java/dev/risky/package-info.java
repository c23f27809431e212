/** A value or a typed error: {@link dev.risky.Result}, and {@link dev.risky.Failure} as a ready-made error. */
@NullMarked
package dev.risky;

import org.jspecify.annotations.NullMarked;
