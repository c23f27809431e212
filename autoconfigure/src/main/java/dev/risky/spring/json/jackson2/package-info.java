/** The stored format on Jackson 2. The two Jacksons share no types, so each class has a twin in {@code jackson3}: change both. */
@NullMarked
package dev.risky.spring.json.jackson2;

import org.jspecify.annotations.NullMarked;
