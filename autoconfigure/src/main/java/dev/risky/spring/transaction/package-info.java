/** Makes an Err roll back, and makes taps wait for the transaction. */
@NullMarked
package dev.risky.spring.transaction;

import org.jspecify.annotations.NullMarked;
