/** Lets an RSocket handler return a Result. An Ok is the payload, and an Err is an error frame. */
@NullMarked
package dev.risky.spring.rsocket;

import org.jspecify.annotations.NullMarked;
