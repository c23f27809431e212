package dev.risky.spring.transaction;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.ShopError;
import java.io.EOFException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** One method for each way of declaring a transaction; the test supplies the body. */
class Work {

    interface Body extends Callable<Result<String, Failure>> {}

    interface Step {
        Result<String, Failure> run(Body body) throws Exception;
    }

    static class Receipt implements Tap<String> {
        final List<String> sent = new CopyOnWriteArrayList<>();

        @Override
        public void accept(String value, Call call) {
            sent.add(value);
        }
    }

    static class Alert implements Tap<Failure> {
        @Autowired
        Rows rows;

        @Override
        @Transactional
        public void accept(Failure failure, Call call) {
            rows.write("alert " + failure.code());
        }
    }

    @Transactional
    static class WholeClass {
        public Result<String, Failure> run(Body body) throws Exception {
            return body.call();
        }
    }

    @Transactional
    public Result<String, Failure> plain(Body body) throws Exception {
        return body.call();
    }

    @Risky
    @Transactional
    public Result<String, Failure> risky(Body body) throws Exception {
        return body.call();
    }

    @Risky
    @jakarta.transaction.Transactional(dontRollbackOn = EOFException.class)
    public Result<String, Failure> jakarta(Body body) throws Exception {
        return body.call();
    }

    @Risky
    @Transactional(noRollbackFor = {EOFException.class, ArithmeticException.class})
    public Result<String, Failure> lenient(Body body) throws Exception {
        return body.call();
    }

    @Risky
    @Transactional
    @CommitOnErr
    public Result<String, Failure> committing(Body body) throws Exception {
        return body.call();
    }

    @Risky
    @Transactional
    @CommitOnErr(ShopError.Missing.class)
    public Result<String, ShopError> committingSome(Callable<Result<String, ShopError>> body) throws Exception {
        return body.call();
    }

    @Risky
    @Transactional(readOnly = true)
    public Result<String, Failure> reading(Body body) throws Exception {
        return body.call();
    }

    @Risky
    @Transactional(propagation = Propagation.REQUIRES_NEW)
    public Result<String, Failure> separate(Body body) throws Exception {
        return body.call();
    }

    @Risky
    @Transactional(propagation = Propagation.NESTED)
    public Result<String, Failure> nested(Body body) throws Exception {
        return body.call();
    }

    @Risky
    @Transactional
    public CompletionStage<Result<String, Failure>> staged(Callable<CompletionStage<Result<String, Failure>>> body)
            throws Exception {
        return body.call();
    }

    @Risky
    @Transactional(readOnly = true)
    public CompletionStage<Result<String, Failure>> stagedReading(Exception failure) {
        return CompletableFuture.failedStage(failure);
    }

    @Risky
    @Transactional
    @HappyPath(Receipt.class)
    @ErrorPath(Alert.class)
    public Result<String, Failure> tapped(Body body) throws Exception {
        return body.call();
    }

    @HappyPath(Receipt.class)
    public CompletionStage<Result<String, Failure>> tappedLater(CompletionStage<Result<String, Failure>> stage) {
        return stage;
    }
}
