/** Finds the application's JSON mapper, which may be of Jackson 2, of Jackson 3 or absent. */
@NullMarked
package dev.risky.spring.json;

import org.jspecify.annotations.NullMarked;
