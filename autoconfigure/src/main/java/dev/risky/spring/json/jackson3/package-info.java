/**
 * Writes and reads the stored format with Jackson 3. The two Jackson versions share no types, so each class has a twin
 * in {@code jackson2}. Change both together.
 */
@NullMarked
package dev.risky.spring.json.jackson3;

import org.jspecify.annotations.NullMarked;
