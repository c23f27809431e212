/** Describes an error for its reader, and logs each fault once under its id, independently of any transport. */
@NullMarked
package dev.risky.spring.report;

import org.jspecify.annotations.NullMarked;
