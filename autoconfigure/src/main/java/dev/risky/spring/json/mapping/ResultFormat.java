package dev.risky.spring.json.mapping;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.json.mapping.Tokens.Kind;
import org.jspecify.annotations.Nullable;

/** Defines the object around a stored Result's value or error, for both Jackson versions. */
@Internal
public final class ResultFormat {

    private static final String OK = "ok";
    private static final String ERR = "err";

    /** Reads the value that starts at the current token. */
    public interface MemberReader<X extends Exception> {
        @Nullable
        Object read() throws X;
    }

    private ResultFormat() {}

    /** Returns whether Risky's module writes and reads values of this type. */
    public static boolean covers(Class<?> type) {
        return Result.class.isAssignableFrom(type) || type == Failure.class;
    }

    public static String keyOf(Result<?, ?> result) {
        return result.isOk() ? OK : ERR;
    }

    /** Reads an object with exactly one of the two keys, and throws an IllegalArgumentException for any other JSON. */
    @SuppressWarnings("NullAway") // NullAway does not read the nullness of a type argument.
    public static <X extends Exception> Result<?, ?> read(
            Tokens<X> in, Class<?> declared, MemberReader<X> value, MemberReader<X> error) throws X {
        // A type id may have been read already, and the start of the object with it.
        Kind first = in.current() == Kind.START_OBJECT ? in.next() : in.current();
        if (first != Kind.NAME) {
            throw malformed(first == Kind.END_OBJECT ? "has neither key" : "is no object");
        }
        boolean isOk = isOk(in.name());
        in.next();
        Result<?, ?> result = isOk ? Result.ok(value.read()) : Result.err(requireNonNull(error.read()));
        if (in.next() != Kind.END_OBJECT) {
            throw malformed(isOk(in.name()) == isOk ? "has one key twice" : "has both keys");
        }
        if (!declared.isInstance(result)) {
            throw malformed("is the side that its declared type cannot hold");
        }
        return result;
    }

    private static boolean isOk(String key) {
        if (!OK.equals(key) && !ERR.equals(key)) {
            throw malformed("has another key");
        }
        return OK.equals(key);
    }

    private static IllegalArgumentException malformed(String found) {
        return new IllegalArgumentException("A Result is {\"ok\": value} or {\"err\": error}, but this " + found + ".");
    }
}
