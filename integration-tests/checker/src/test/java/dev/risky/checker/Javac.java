package dev.risky.checker;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A real compiler, run on samples. A sample's line that should get a finding ends with its key, as a comment, and then
 * with "error" if the finding stops the build.
 */
record Javac(Path home) {
    private static final String IMPORTS =
            "import dev.risky.*; import dev.risky.annotation.*; import dev.risky.concurrent.*; import java.util.*;"
                    + " import java.util.concurrent.*; import java.util.concurrent.atomic.*; import java.util.function.*; ";
    private static final Pattern MARK = Pattern.compile("// ([a-z-]+( error)?)$");
    private static final Pattern FINDING =
            Pattern.compile("(\\w+)\\.java:(\\d+): (warning|error): \\[risky:([a-z-]+)]");

    static final String CLASS_PATH = System.getProperty("java.class.path");

    record Outcome(int exitCode, String output) {
        List<String> findings() {
            return FINDING.matcher(output)
                    .results()
                    .map(found -> found.group(1) + ":" + found.group(2) + " " + found.group(4)
                            + (found.group(3).equals("error") ? " error" : ""))
                    .toList();
        }
    }

    static Javac ofThisJdk() {
        return new Javac(Path.of(System.getProperty("java.home")));
    }

    /** This JDK's, and JDK 25's where it is installed or {@code JAVA25_HOME} names it. */
    static List<Javac> all() throws IOException {
        Path installed = Path.of("/usr/lib/jvm");
        try (Stream<Path> homes = Files.isDirectory(installed) ? Files.list(installed) : Stream.empty()) {
            Stream<Path> newer = Stream.concat(
                            Stream.ofNullable(System.getenv("JAVA25_HOME")).map(Path::of),
                            homes.filter(home -> home.getFileName().toString().contains("25")))
                    .limit(1);
            return Stream.concat(Stream.of(ofThisJdk()), newer.map(Javac::new)).toList();
        }
    }

    static Path write(Path folder, String name, String source) throws IOException {
        return Files.writeString(folder.resolve(name + ".java"), IMPORTS + source);
    }

    static List<Path> samples(Path folder, String... names) throws IOException {
        List<Path> files = new ArrayList<>();
        for (String name : names) {
            files.add(write(folder, name, Files.readString(Path.of("src/test/resources/samples", name + ".sample"))));
        }
        return files;
    }

    static List<String> marked(List<Path> files) throws IOException {
        List<String> marked = new ArrayList<>();
        for (Path file : files) {
            List<String> lines = Files.readAllLines(file);
            for (int index = 0; index < lines.size(); index++) {
                Matcher mark = MARK.matcher(lines.get(index));
                if (mark.find()) {
                    marked.add(file.getFileName().toString().replace(".java", ":") + (index + 1) + " " + mark.group(1));
                }
            }
        }
        return marked;
    }

    /** The entries of this test's class path that match. */
    static String pathOf(String pattern) {
        return Stream.of(CLASS_PATH.split(File.pathSeparator))
                .filter(Pattern.compile(pattern).asPredicate())
                .collect(Collectors.joining(File.pathSeparator));
    }

    Outcome run(List<Path> files, String... options) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                home.resolve("bin/javac").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "-Xmaxwarns",
                "1000",
                "-Xmaxerrs",
                "1000",
                "-d",
                files.get(0).resolveSibling("classes").toString()));
        command.addAll(List.of(options));
        files.forEach(file -> command.add(file.toString()));
        Process javac = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(javac.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Outcome(javac.waitFor(), output);
    }
}
