/** Results as the fields of Spring for GraphQL. */
@NullMarked
package dev.risky.spring.graphql;

import org.jspecify.annotations.NullMarked;
