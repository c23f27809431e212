package dev.risky.benchmarks;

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
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path folder = Files.createTempDirectory("risky-checker-cost");
        try {
            List<String> files = new ArrayList<>();
            for (int index = 0; index < FILES; index++) {
                files.add(Files.writeString(
                                folder.resolve("Service" + index + ".java"), SERVICE.formatted(index, index / 2))
                        .toString());
            }
            Path list = Files.write(folder.resolve("files"), files);
            System.out.println(Turns.compare(
                    Integer.parseInt(arguments[1]),
                    javac(list, Files.createDirectory(folder.resolve("none")).toString()),
                    javac(list, arguments[0]),
                    Turns.Run::millis));
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    private static List<String> javac(Path list, String plugIns) throws IOException {
        return List.of(
                Apps.java() + "c",
                "-Werror",
                "-cp",
                System.getProperty("java.class.path"),
                "-processorpath",
                plugIns,
                "-d",
                Files.createTempDirectory(list.resolveSibling(""), "classes").toString(),
                "@" + list);
    }
}
