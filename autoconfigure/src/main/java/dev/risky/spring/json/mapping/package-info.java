/** Declares what Risky needs from a JSON mapper, and holds the code that Jackson 2 and 3 share. */
@NullMarked
package dev.risky.spring.json.mapping;

import org.jspecify.annotations.NullMarked;
