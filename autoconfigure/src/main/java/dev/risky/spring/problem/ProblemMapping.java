package dev.risky.spring.problem;

import dev.risky.annotation.Problem;

/**
 * Declares what {@link Problem} declares, for a type that you cannot annotate. Register the mapping as a bean. The
 * mapping covers subtypes, and wins over an annotation on the same type. Unlike the annotation, a mapping publishes no
 * record components.
 */
public final class ProblemMapping {

    final Object target;
    final int status;
    final String code;
    final String title;
    final String detail;
    final String description;
    final boolean publishesComponents;

    private ProblemMapping(
            Object target,
            int status,
            String code,
            String title,
            String detail,
            String description,
            boolean publishes) {
        this.target = target;
        this.status = status;
        this.code = code;
        this.title = title;
        this.detail = detail;
        this.description = description;
        this.publishesComponents = publishes;
    }

    /** Maps a type and its subtypes to a status from 400 to 599. */
    public static ProblemMapping of(Class<?> type, int status) {
        return new ProblemMapping(type, status, "", "", "", "", false);
    }

    /** Maps one enum constant to a status from 400 to 599. */
    public static ProblemMapping of(Enum<?> constant, int status) {
        return new ProblemMapping(constant, status, "", "", "", "", false);
    }

    static ProblemMapping of(Object target, Problem problem) {
        return new ProblemMapping(
                target,
                problem.status(),
                problem.code(),
                problem.title(),
                problem.detail(),
                problem.description(),
                true);
    }

    /** Returns a copy with this {@link Problem#code}. */
    public ProblemMapping withCode(String code) {
        return new ProblemMapping(target, status, code, title, detail, description, publishesComponents);
    }

    /** Returns a copy with this {@link Problem#title}. */
    public ProblemMapping withTitle(String title) {
        return new ProblemMapping(target, status, code, title, detail, description, publishesComponents);
    }

    /** Returns a copy with this {@link Problem#detail}. */
    public ProblemMapping withDetail(String detail) {
        return new ProblemMapping(target, status, code, title, detail, description, publishesComponents);
    }

    /** Returns a copy with this {@link Problem#description}. */
    public ProblemMapping withDescription(String description) {
        return new ProblemMapping(target, status, code, title, detail, description, publishesComponents);
    }
}
