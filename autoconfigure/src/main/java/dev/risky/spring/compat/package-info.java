/** Everything that Risky uses of other libraries and that is not their public API. */
@NullMarked
package dev.risky.spring.compat;

import org.jspecify.annotations.NullMarked;
