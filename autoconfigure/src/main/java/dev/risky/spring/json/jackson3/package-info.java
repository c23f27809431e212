/** The stored format on Jackson 3. The two Jacksons share no types, so each class has a twin in {@code jackson2}: change both. */
@NullMarked
package dev.risky.spring.json.jackson3;

import org.jspecify.annotations.NullMarked;
