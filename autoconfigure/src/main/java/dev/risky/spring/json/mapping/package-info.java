/** What Risky needs from a JSON mapper, and the parts of the stored format that Jackson 2 and 3 share. */
@NullMarked
package dev.risky.spring.json.mapping;

import org.jspecify.annotations.NullMarked;
