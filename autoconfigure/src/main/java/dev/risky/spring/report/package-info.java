/** An error described for a reader, and a fault logged once under its id. It knows no transport. */
@NullMarked
package dev.risky.spring.report;

import org.jspecify.annotations.NullMarked;
