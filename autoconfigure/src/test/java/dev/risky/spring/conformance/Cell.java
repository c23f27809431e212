package dev.risky.spring.conformance;

import dev.risky.Failure;
import dev.risky.Result;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ResponseStatus;

/** One generated class with one method, {@code run}: a shape with or without {@code @Risky}, or the twin that has no Result. */
public record Cell(Variant variant, Shape shape) {

    public static final String VALUE = "value";

    /** How the method is written. */
    public enum Variant {
        TWIN,
        PLAIN,
        RISKY
    }

    /** What a twin throws in place of a 404 Err. */
    @ResponseStatus(HttpStatus.NOT_FOUND)
    public static final class NotFoundException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    /** What a twin throws in place of a 503 Err. */
    @ResponseStatus(HttpStatus.SERVICE_UNAVAILABLE)
    public static final class UnavailableException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private static final Map<String, Cell> BY_ID = Stream.of(Variant.values())
            .flatMap(variant -> Shape.all().stream().map(shape -> new Cell(variant, shape)))
            .collect(Collectors.toMap(Cell::id, cell -> cell));

    private static final AtomicInteger CALLS = new AtomicInteger();
    private static volatile WayOut nextWay = WayOut.OK;

    /** Returns a name such as {@code riskyMonoResult}, for a route, a topic or a field. */
    public String id() {
        return variant.name().toLowerCase(Locale.ROOT)
                + StringUtils.capitalize(shape.toString().replaceAll("\\W", ""));
    }

    /** Returns the simple name of the cell's class. */
    public String className() {
        return StringUtils.capitalize(id());
    }

    public boolean isTwin() {
        return variant == Variant.TWIN;
    }

    /** Returns the source of the return type, for a value of the given type. */
    public String returnType(String value) {
        UnaryOperator<String> result =
                content -> isTwin() ? content : "dev.risky.Result<" + content + ", dev.risky.Failure>";
        return switch (shape.form()) {
            case BARE, SUSPENDING -> result.apply(value);
            case VOID -> isTwin() ? "void" : result.apply("Void");
            case AROUND -> result.apply(shape.wrapper().className + "<" + value + ">");
            case INSIDE -> shape.wrapper().className + "<" + result.apply(value) + ">";
        };
    }

    /** Returns the source of {@code @Risky}, if this cell has it. */
    public String riskyAnnotation() {
        return variant == Variant.RISKY ? "@dev.risky.annotation.Risky " : "";
    }

    /** Returns the source of the cell's class. */
    public String source(String classAnnotations, String methodAnnotations, String parameters) {
        String type = returnType("String");
        return "%s class %s { %s%s public %s run(%s) { %sdev.risky.spring.conformance.Cell.body(\"%s\"); } }"
                .formatted(
                        classAnnotations,
                        className(),
                        riskyAnnotation(),
                        methodAnnotations,
                        type,
                        parameters,
                        type.equals("void") ? "" : "return ",
                        id());
    }

    /** Sets how the next calls end, and forgets the calls so far. */
    static void prepare(WayOut way) {
        nextWay = way;
        CALLS.set(0);
    }

    /** Returns how often a body has run since the suite began this call. */
    public static int calls() {
        return CALLS.get();
    }

    /** The body of every cell's method. A suspending function calls this for its value. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"
    }) // The generated method declares what its shape returns.
    public static <T> T body(String id) {
        CALLS.incrementAndGet();
        Cell cell = BY_ID.get(id);
        return (T) (cell.isTwin() ? cell.plainValue(nextWay) : cell.result(nextWay));
    }

    private Object plainValue(WayOut way) {
        return switch (way) {
            case OK -> shape.wrapper() == null ? VALUE : shape.wrapper().holding(VALUE);
            case CLIENT_ERROR -> throwWhereTheResultIs(new NotFoundException());
            case FAULT -> throwWhereTheResultIs(new UnavailableException());
            case EARLY_RETURN -> throw new NotFoundException();
            case THROW_AT_ONCE -> throw new IllegalStateException("broken");
            case FAIL_LATER -> failingLater();
        };
    }

    private Object throwWhereTheResultIs(RuntimeException failure) {
        if (shape.form() == Shape.Form.INSIDE) {
            return shape.wrapper().failing(failure);
        }
        throw failure;
    }

    private Object failingLater() {
        return (shape.wrapper() == null ? Wrapper.OPTIONAL : shape.wrapper())
                .failing(new IllegalStateException("broken"));
    }

    private Object result(WayOut way) {
        return switch (way) {
            case OK ->
                switch (shape.form()) {
                    case VOID -> Result.ok();
                    case AROUND -> Result.ok(shape.wrapper().holding(VALUE));
                    default -> wrapped(Result.ok(VALUE));
                };
            case CLIENT_ERROR -> wrapped(Result.err(Failure.notFound("Not there")));
            case FAULT -> wrapped(Result.err(Failure.unavailable("Down")));
            case EARLY_RETURN -> earlyReturn();
            case THROW_AT_ONCE -> throw new IllegalStateException("broken");
            case FAIL_LATER -> shape.form() == Shape.Form.AROUND ? Result.ok(failingLater()) : failingLater();
        };
    }

    @SuppressWarnings("risky") // The generated method is the one that takes it.
    private static Object earlyReturn() {
        return Result.err(Failure.notFound("Not there")).orReturn();
    }

    private Object wrapped(Result<?, ?> result) {
        return shape.form() == Shape.Form.INSIDE ? shape.wrapper().holding(result) : result;
    }
}
