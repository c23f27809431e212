package dev.risky.spring.web.slice;

import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.ShopError;
import java.io.FileNotFoundException;
import java.io.IOException;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.context.annotation.Import;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@SpringBootConfiguration
@Import(SliceApplication.Orders.class)
class SliceApplication {

    @RestController
    static class Orders {
        @Risky
        @GetMapping("/orders")
        public Result<String, ShopError> find() throws IOException {
            throw new FileNotFoundException();
        }

        @GetMapping("/broken")
        public String broken() {
            throw new IllegalStateException();
        }
    }
}
