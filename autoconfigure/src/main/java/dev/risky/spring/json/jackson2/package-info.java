/**
 * Writes and reads the stored format with Jackson 2. The two Jackson versions share no types, so each class has a twin
 * in {@code jackson3}. Change both together.
 */
@NullMarked
package dev.risky.spring.json.jackson2;

import org.jspecify.annotations.NullMarked;
