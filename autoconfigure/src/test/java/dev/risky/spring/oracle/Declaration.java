package dev.risky.spring.oracle;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.springframework.transaction.annotation.Propagation;

/** One generated method. With no propagation, it is not transactional. */
record Declaration(
        int index,
        Shape shape,
        ErrorType errorType,
        Propagation propagation,
        boolean readOnly,
        Rule rule,
        boolean secondManager,
        boolean commitOnErr,
        boolean risky,
        boolean tapped,
        Caching caching) {

    enum Rule {
        DEFAULT,
        ROLLBACK_FOR_CHECKED,
        NO_ROLLBACK_FOR_UNCHECKED,
        NO_ROLLBACK_FOR_CHECKED
    }

    enum Caching {
        NONE(""),
        CACHEABLE("@Cacheable(cacheNames = \"things\", key = \"#p0\")"),
        SYNC("@Cacheable(cacheNames = \"things\", key = \"#p0\", sync = true)"),
        PUT("@CachePut(cacheNames = \"things\", key = \"#p0\")"),
        EVICT("@CacheEvict(cacheNames = \"things\", key = \"#p0\")"),
        EVICT_FIRST("@CacheEvict(cacheNames = \"things\", key = \"#p0\", beforeInvocation = true)"),
        BROKEN_EVICT("@CacheEvict(cacheNames = \"broken\", key = \"#p0\")");

        final String annotation;

        Caching(String annotation) {
            this.annotation = annotation;
        }
    }

    static Declaration draw(int index, Random random) {
        Shape shape = random.nextInt(4) == 0 ? Shape.RESULT : oneOf(Shape.blocking(), random);
        Propagation propagation = switch (random.nextInt(10)) {
            case 0 -> null;
            case 1, 2, 3, 4 -> Propagation.REQUIRED;
            case 5 -> Propagation.NESTED;
            default -> oneOf(Propagation.values(), random);
        };
        Caching caching = random.nextBoolean() ? Caching.NONE : oneOf(Caching.values(), random);
        ErrorType errorType = oneOf(ErrorType.values(), random);
        return new Declaration(
                index,
                shape,
                errorType,
                propagation,
                propagation != null && random.nextInt(4) == 0,
                propagation != null && random.nextInt(3) == 0 ? oneOf(Rule.values(), random) : Rule.DEFAULT,
                propagation != null && random.nextInt(6) == 0,
                // An unexpected Failure never commits, and the twin cannot tell which Failure an exception gives.
                random.nextInt(4) == 0 && errorType != ErrorType.FAILURE,
                shape.namesResult() && random.nextInt(3) > 0,
                shape.namesResult() && random.nextBoolean(),
                // Spring would load that on another thread, outside the caller's transaction.
                caching == Caching.SYNC && shape.isFuture() ? Caching.CACHEABLE : caching);
    }

    /** Its like that returns a Mono. */
    Declaration reactive() {
        return new Declaration(
                index,
                Shape.MONO,
                ErrorType.OOPS,
                propagation,
                readOnly,
                rule,
                false,
                commitOnErr,
                risky,
                tapped,
                caching == Caching.SYNC
                        ? Caching.CACHEABLE
                        : caching == Caching.BROKEN_EVICT ? Caching.EVICT : caching);
    }

    static <T> T oneOf(T[] choices, Random random) {
        return choices[random.nextInt(choices.length)];
    }

    String name() {
        return (secondManager ? "second" : "first") + index;
    }

    String signature(boolean twin) {
        return "public %1$s%2$s %3$s(String key, Callable<%2$s> body) throws Exception"
                .formatted(shape == Shape.VARIABLE ? "<T> " : "", twin ? shape.plain : returnType(), name());
    }

    private String returnType() {
        return shape.withResult.replace("Oops", errorType.type.getName());
    }

    String annotations(boolean twin) {
        String springs = transactional(twin) + caching.annotation;
        return twin
                ? springs
                : springs
                        + (commitOnErr ? " @CommitOnErr" : "")
                        + (risky ? " @Risky" : "")
                        + (tapped
                                ? " @HappyPath(%1$sWorld.Happy.class) @ErrorPath(%1$sWorld.Sad.class)"
                                        .formatted(shape == Shape.MONO ? "Reactive" : "")
                                : "");
    }

    private String transactional(boolean twin) {
        if (propagation == null) {
            return "";
        }
        List<String> rollsBack = new ArrayList<>(twin ? List.of("Undone.class") : List.of());
        List<String> commits = new ArrayList<>(twin ? List.of("Kept.class") : List.of());
        switch (rule) {
            case ROLLBACK_FOR_CHECKED -> rollsBack.add("Checked.class");
            case NO_ROLLBACK_FOR_UNCHECKED -> commits.add("Unchecked.class");
            case NO_ROLLBACK_FOR_CHECKED -> commits.add("Checked.class");
            case DEFAULT -> {}
        }
        return "@Transactional(value = \"%s\", propagation = Propagation.%s, readOnly = %s, rollbackFor = {%s}, noRollbackFor = {%s}) "
                .formatted(
                        secondManager ? "second" : "",
                        propagation,
                        readOnly,
                        String.join(", ", rollsBack),
                        String.join(", ", commits));
    }

    @Override
    public String toString() {
        return annotations(false) + " " + returnType() + " " + name();
    }
}
