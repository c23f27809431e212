package dev.risky.spring.lean;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.Risky;
import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.ShopError;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Profile;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Prints what a few calls give. It may use only what the leanest class path has. */
@EnableAutoConfiguration
@Import({LeanApplication.Numbers.class, LeanApplication.Report.class, LeanApplication.Routes.class})
class LeanApplication {
    static class Numbers {
        @Risky
        @ErrorPath(Report.class)
        public Result<Integer, ShopError> parse(String text) {
            return Result.ok(plain(text));
        }

        public int plain(String text) {
            return Integer.parseInt(text);
        }
    }

    static class Report implements Tap<ShopError> {
        @Override
        public void accept(ShopError error, Call call) {
            System.out.println("tap: " + error);
        }
    }

    @Profile("lean")
    @RiskyFacade(Numbers.class)
    interface SafeNumbers {
        Result<Integer, Failure> plain(String text);
    }

    @RestController
    static class Routes {
        @GetMapping("/")
        Result<String, ShopError> home() {
            return Result.err(new ShopError.OutOfStock("A", 2));
        }
    }

    public static void main(String[] arguments) throws Exception {
        try (ConfigurableApplicationContext context = SpringApplication.run(LeanApplication.class, arguments)) {
            System.out.println("aspect: " + context.getBean(Numbers.class).parse("x"));
            System.out.println("facade: " + context.getBean(SafeNumbers.class).plain("x"));
            String port = context.getEnvironment().getProperty("local.server.port");
            for (String path : port == null ? List.<String>of() : List.of("/", "/nowhere")) {
                HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                        .build();
                System.out.println(HttpClient.newHttpClient()
                        .send(request, HttpResponse.BodyHandlers.ofString())
                        .body());
            }
        }
    }
}
