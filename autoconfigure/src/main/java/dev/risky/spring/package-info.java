/** What every integration shares. Each concern has a package below this one. */
@NullMarked
package dev.risky.spring;

import org.jspecify.annotations.NullMarked;
