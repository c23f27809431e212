/** Results that come later: chains, time-outs, fan-out, a bounded queue and retry. Nothing here starts a thread. */
@NullMarked
package dev.risky.concurrent;

import org.jspecify.annotations.NullMarked;
