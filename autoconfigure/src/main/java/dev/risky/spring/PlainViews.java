package dev.risky.spring;

/**
 * Adapts a bean for a framework that scans an object for annotated methods, and knows nothing of Results.
 *
 * <pre>{@code
 * ChatClient chat = builder.defaultTools(plainViews.of(shop)).build();
 * }</pre>
 *
 * <p>Risky declares one bean of this type.
 *
 * <p>A view is not an instance of the bean's class. It has those of the bean's public interfaces that mention no Result
 * and no type variable. In Spring's AOT mode, views are generated at build time.
 */
public interface PlainViews {

    /**
     * Returns the plain view of a bean. The view has the bean's methods, with their names, parameters and annotations,
     * but each declares its return type without the Result: {@code T} for {@code Result<T, E>}, {@code void} for
     * {@code Result<Void, E>}, and {@code Mono<T>} for {@code Mono<Result<T, E>>} or a suspending function.
     *
     * <p>Each method calls the bean, and returns an Ok's value. For an Err it throws an {@link dev.risky.ErrException}
     * that any client may read: its message is the problem as JSON, and it has no cause. A 5xx is logged.
     *
     * <p>Start-up fails for a method that returns a Result to a framework which Risky has no adapter for. A view that
     * is created during start-up exempts the methods of its bean's class from that check.
     *
     * @param bean the bean as it is injected, so that its transactions and other advice apply
     */
    Object of(Object bean);
}
