/** Runs other programs, with typed errors. */
@NullMarked
package dev.risky.process;

import org.jspecify.annotations.NullMarked;
