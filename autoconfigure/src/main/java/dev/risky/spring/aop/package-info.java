/** Risky's aspects, the adapters for other libraries' advice, and the code that installs both on a bean's proxy. */
@NullMarked
package dev.risky.spring.aop;

import org.jspecify.annotations.NullMarked;
