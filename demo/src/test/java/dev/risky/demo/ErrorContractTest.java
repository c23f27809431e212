package dev.risky.demo;

import dev.risky.test.ErrorContract;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;

@SpringBootTest
class ErrorContractTest {

    @Test
    void errorsAreUnchanged(@Autowired ApplicationContext context) {
        ErrorContract.of(context).verify(Path.of("src/test/resources/errors.json"));
    }
}
