package dev.risky.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.util.FileSystemUtils;

/**
 * Measures what Risky adds to a request of a small service, against the same service without Risky's jars. Each service
 * has a JVM of its own, and the two take turns at short batches of requests, so that both meet the same machine.
 */
public final class RequestCost {

    private static final int BATCH = 2000;
    private static final int WARM_ROUNDS = 100;
    private static final String NOT_OF_THE_SERVICE = "(spring-(jdbc|tx)|h2|jmh|jopt|commons-math3|vavr|netty)-.*";

    /** Reads a path and a status from each line, sends a batch of such requests, and prints the CPU time of one. */
    private static final String APPLICATION = """
            package generated;

            import dev.risky.*;
            import dev.risky.annotation.*;
            import java.util.*;
            import org.springframework.boot.web.servlet.*;
            import org.springframework.http.*;
            import org.springframework.stereotype.Service;
            import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
            import org.springframework.test.web.servlet.setup.MockMvcBuilders;
            import org.springframework.web.bind.annotation.*;
            import org.springframework.web.context.WebApplicationContext;

            @org.springframework.boot.autoconfigure.SpringBootApplication
            public class Application {
                public static void main(String[] arguments) throws Exception {
                    try (var context = org.springframework.boot.SpringApplication.run(Application.class, arguments)) {
                        var builder = MockMvcBuilders.webAppContextSetup((WebApplicationContext) context);
                        for (var registration : new ServletContextInitializerBeans(context.getBeanFactory())) {
                            if (registration instanceof AbstractFilterRegistrationBean<?> filter) {
                                builder.addFilters(filter.getFilter());
                            }
                        }
                        var mvc = builder.build();
                        var clock = java.lang.management.ManagementFactory.getThreadMXBean();
                        for (var orders = new Scanner(System.in); orders.hasNext(); ) {
                            var path = java.net.URI.create(orders.next());
                            int status = orders.nextInt();
                            long start = clock.getCurrentThreadCpuTime();
                            for (int n = 0; n < %1$d; n++) {
                                var answer = mvc.perform(MockMvcRequestBuilders.get(path)).andReturn().getResponse();
                                if (answer.getStatus() != status) {
                                    throw new IllegalStateException(answer.getContentAsString());
                                }
                            }
                            System.out.println((clock.getCurrentThreadCpuTime() - start) / 1e3 / %1$d);
                        }
                    }
                }
            }

            record Item(long id, String name) {}
            """;

    private static final String WITH_RISKY = """
            sealed interface ItemError {
                @Problem(status = 404, detail = "Item {id} does not exist")
                record ItemNotFound(long id) implements ItemError {}
            }

            @Service class Items {
                @Risky public Result<Item, ItemError> find(long id) {
                    return id == 7 ? Result.ok(new Item(id, "Lamp")) : Result.err(new ItemError.ItemNotFound(id));
                }
            }

            @RestController record ItemController(Items items) {
                @GetMapping("/items/{id}") Result<Item, ItemError> find(@PathVariable("id") long id) { return items.find(id); }
            }
            """;

    private static final String PLAIN = """
            class ItemNotFound extends RuntimeException {
                final long id;
                ItemNotFound(long id) { this.id = id; }
            }

            @Service class Items {
                public Item find(long id) {
                    if (id != 7) throw new ItemNotFound(id);
                    return new Item(id, "Lamp");
                }
            }

            @RestController record ItemController(Items items) {
                @GetMapping("/items/{id}") Item find(@PathVariable("id") long id) { return items.find(id); }
            }

            @RestControllerAdvice class Errors {
                @ExceptionHandler ProblemDetail handle(ItemNotFound missing) {
                    var problem = ProblemDetail.forStatusAndDetail(HttpStatus.NOT_FOUND, "Item " + missing.id + " does not exist");
                    problem.setType(java.net.URI.create("/problems/item-not-found"));
                    problem.setTitle("Item not found");
                    problem.setProperty("code", "item-not-found");
                    problem.setProperty("id", missing.id);
                    return problem;
                }
            }
            """;

    /** Sends the same 404 with no exception and no mapper, which shows what Spring and MockMvc cost alone. */
    private static final String CONSTANT = """
            @RestController class ItemController {
                private static final byte[] PROBLEM = ("{'type':'/problems/item-not-found','title':'Item not found',"
                        + "'status':404,'detail':'Item 8 does not exist','instance':'/items/8','code':'item-not-found','id':8}")
                        .replace("'", "\\"").getBytes();

                @GetMapping("/items/{id}")
                Item find(@PathVariable("id") long id, jakarta.servlet.http.HttpServletResponse response) throws Exception {
                    if (id == 7) return new Item(id, "Lamp");
                    response.setStatus(404);
                    response.setContentType("application/problem+json");
                    response.getOutputStream().write(PROBLEM);
                    return null;
                }
            }
            """;

    private static final String NOT_FOUND = "/items/8 404";
    private static final List<String> REQUESTS = List.of("/items/7 200", NOT_FOUND);

    /** One running service. */
    private record Service(Process process) implements AutoCloseable {

        void send(String request) throws IOException {
            process.outputWriter(UTF_8).append(request).append('\n').flush();
        }

        double micros() throws IOException {
            return Double.parseDouble(
                    requireNonNull(process.inputReader(UTF_8).readLine(), "The service has stopped."));
        }

        double measure(String request) throws IOException {
            send(request);
            return micros();
        }

        @Override
        public void close() throws IOException {
            process.getOutputStream().close();
            process.onExit().join();
        }
    }

    private RequestCost() {}

    /** Takes the number of pairs of JVMs, the rounds that each pair runs, and any options for Risky's JVM. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("risky-request-cost");
        try {
            String plain = build(folder.resolve("plain"), PLAIN, false);
            String risky = build(folder.resolve("risky"), WITH_RISKY, true);
            String constant = build(folder.resolve("constant"), CONSTANT, false);
            int rounds = Integer.parseInt(arguments[1]);
            Map<String, List<Double>> ratios = new TreeMap<>();
            for (int pair = 0; pair < Integer.parseInt(arguments[0]); pair++) {
                try (Service without = start(plain, List.of());
                        Service with = start(risky, List.of(arguments).subList(2, arguments.length));
                        Service fromConstant = start(constant, List.of())) {
                    warmUp(List.of(without, with, fromConstant));
                    for (String request : REQUESTS) {
                        ratios.computeIfAbsent(request, key -> new ArrayList<>())
                                .add(compare(without, with, request, rounds));
                    }
                    ratios.computeIfAbsent(NOT_FOUND + " from a constant, without Risky", key -> new ArrayList<>())
                            .add(compare(without, fromConstant, NOT_FOUND, rounds));
                }
            }
            ratios.forEach((request, ofPairs) -> System.out.printf(
                    "%s: median %.3f, from %.3f to %.3f%n",
                    request, Apps.median(ofPairs), Collections.min(ofPairs), Collections.max(ofPairs)));
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    private static void warmUp(List<Service> services) throws IOException {
        for (int round = 0; round < WARM_ROUNDS; round++) {
            for (String request : REQUESTS) {
                for (Service service : services) {
                    service.send(request);
                }
                for (Service service : services) {
                    service.micros();
                }
            }
        }
    }

    private static double compare(Service without, Service with, String request, int rounds) throws IOException {
        List<Double> baselines = new ArrayList<>();
        List<Double> ratios = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            double baseline = without.measure(request);
            baselines.add(baseline);
            ratios.add(with.measure(request) / baseline);
        }
        System.out.printf(
                "  %s: %.1f us in plain Spring, ratio %.3f%n", request, Apps.median(baselines), Apps.median(ratios));
        return Apps.median(ratios);
    }

    private static Service start(String classPath, List<String> options) throws IOException {
        List<String> command = new ArrayList<>(List.of(Apps.java(), "-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"));
        command.addAll(options);
        command.addAll(List.of(
                "-cp",
                classPath,
                "generated.Application",
                "--spring.main.banner-mode=off",
                "--logging.level.root=off",
                "--server.address=127.0.0.1",
                "--server.port=0"));
        return new Service(new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start());
    }

    private static String build(Path folder, String service, boolean withRisky) throws IOException {
        Apps.compile(Files.createDirectory(folder), "Application", APPLICATION.formatted(BATCH) + service);
        return Apps.classPath(folder, NOT_OF_THE_SERVICE, withRisky);
    }
}
