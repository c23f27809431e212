/** One view of Jackson 2, Jackson 3 and neither. */
@NullMarked
package dev.risky.spring.json;

import org.jspecify.annotations.NullMarked;
