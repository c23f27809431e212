package dev.risky.spring.validation;

import dev.risky.Result;
import dev.risky.spring.Internal;
import jakarta.validation.valueextraction.ExtractedValue;
import jakarta.validation.valueextraction.ValueExtractor;

/**
 * Lets Bean Validation check an Ok's value as it checks an Optional's. A validator finds this class through
 * {@code ServiceLoader}.
 */
@Internal
public final class OkValueExtractor implements ValueExtractor<Result<@ExtractedValue ?, ?>> {

    @Override
    public void extractValues(Result<?, ?> result, ValueReceiver receiver) {
        if (result instanceof Result.Ok<?, ?> ok) {
            receiver.value(null, ok.value());
        }
    }
}
