package dev.risky.benchmarks;

import dev.risky.process.Command;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.springframework.util.FileSystemUtils;

/** What the checker adds to the time that javac takes for 1,000 files, each a service that uses Risky. */
public final class CheckerCost {
    private static final int FILES = 1000;

    private static final String SERVICE = """
import dev.risky.*;
import dev.risky.annotation.*;
import java.util.*;

public class Service%1$d {
    public sealed interface Trouble {
        @Problem(status = 404, detail = "No {sku}") record Missing(String sku) implements Trouble {}
        @From record Other(Failure error) implements Trouble {}
    }

    private final Map<String, Integer> stock = new HashMap<>();
    private Service%2$d below;

    @Risky
    public Result<Integer, Trouble> take(String sku, String count) {
        int wanted = Parse.toInt(count).orReturn();
        int left = find(sku).orReturn();
        stock.put(sku, left - wanted);
        return below.take(sku, count).mapErr(error -> new Trouble.Missing(sku));
    }

    private Result<Integer, Trouble> find(String sku) {
        return Result.ofNullable(stock.get(sku), () -> new Trouble.Missing(sku));
    }

    public List<String> report(int least) {
        List<String> lines = new ArrayList<>();
        stock.forEach((sku, left) -> lines.add(sku + ": " + left));
        return lines.stream().filter(line -> line.length() > least).sorted().toList();
    }
}
""";

    private CheckerCost() {}

    /** Takes the checker's classes, and the number of pairs of runs. */
    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("risky-checker-cost");
        try {
            List<String> files = new ArrayList<>();
            for (int index = 0; index < FILES; index++) {
                files.add(Files.writeString(
                                folder.resolve("Service" + index + ".java"), SERVICE.formatted(index, index / 2))
                        .toString());
            }
            Path list = Files.write(folder.resolve("files"), files);
            List<Double> baselines = new ArrayList<>();
            List<Double> ratios = new ArrayList<>();
            for (int pair = 0; pair < Integer.parseInt(arguments[1]); pair++) {
                boolean checkerFirst = pair % 2 == 0;
                double first = compile(list, checkerFirst ? arguments[0] : folder.toString());
                double second = compile(list, checkerFirst ? folder.toString() : arguments[0]);
                baselines.add(checkerFirst ? second : first);
                ratios.add(checkerFirst ? first / second : second / first);
            }
            List<Double> sorted = ratios.stream().sorted().toList();
            System.out.printf(
                    "javac %,.0f ms, ratio %.3f (middle half %.3f to %.3f)%n",
                    Apps.median(baselines),
                    Apps.median(ratios),
                    sorted.get(sorted.size() / 4),
                    sorted.get(sorted.size() * 3 / 4));
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    private static double compile(Path list, String plugIns) {
        long start = System.nanoTime();
        Command.of(
                        Apps.java() + "c",
                        "-Werror",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "-processorpath",
                        plugIns,
                        "-d",
                        list.resolveSibling("classes").toString(),
                        "@" + list)
                .run()
                .unwrap();
        return (System.nanoTime() - start) / 1e6;
    }
}
