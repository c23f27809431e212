package dev.risky.test;

import static org.springframework.web.util.HtmlUtils.htmlEscape;

import dev.risky.test.ErrorCoverage.Level;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.json.JsonWriter;
import org.springframework.util.ClassUtils;

/** Formats error coverage as JSON, and as a page that needs no other file. */
final class ErrorCoverageReport {

    private static final String PAGE = """
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark"><title>Error coverage</title><link rel="icon" href="data:,">
            <style>
            body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
            h2 { margin: 1.5rem 0 .3rem; font-size: 1rem; overflow-wrap: anywhere; }
            small { display: block; font-weight: 400; opacity: .7; }
            ul { display: flex; flex-wrap: wrap; gap: .4rem; margin: 0; padding: 0; list-style: none; }
            li, dt { padding: .15rem .6rem; border-radius: 5px; color: #1b2230; }
            dl { display: grid; grid-template-columns: max-content 1fr; gap: .4rem .8rem; align-items: start; } dd { margin: 0; }
            .produced { background: #bfe8d2; } .injected { background: #fbe3a4; } .never { background: #f8c4c8; }
            </style></head><body><main><h1>Error coverage</h1>
            <dl><dt class="produced">%d produced</dt><dd>The code gave this error in a test.</dd>
            <dt class="injected">%d injected</dt><dd>It occurred only because an @ErrorPathsTest injected it.</dd>
            <dt class="never">%d never</dt><dd>It never occurred, so it is dead or untested.</dd></dl>
            %s</main></body></html>
            """;

    private record MethodName(String className, String method) {}

    private final Map<MethodName, Map<String, Level>> methods = new LinkedHashMap<>();

    ErrorCoverageReport(ErrorCoverage coverage) {
        coverage.levels()
                .forEach((key, level) -> methods.computeIfAbsent(
                                new MethodName(key.className(), key.method()), name -> new LinkedHashMap<>())
                        .put(key.code(), level));
    }

    String json() {
        List<Object> entries = new ArrayList<>();
        methods.forEach((name, levels) -> {
            Map<String, String> errors = new LinkedHashMap<>();
            levels.forEach((code, level) -> errors.put(code, level.label()));
            Map<String, Object> entry = new LinkedHashMap<>(Map.of("class", name.className()));
            entry.put("method", name.method());
            entry.put("errors", errors);
            entries.add(entry);
        });
        return JsonWriter.standard().writeToString(Map.of("methods", entries));
    }

    String html() {
        StringBuilder sections = new StringBuilder();
        methods.forEach((name, levels) -> {
            sections.append("<h2>%s.%s<small>%s</small></h2><ul>"
                    .formatted(
                            htmlEscape(ClassUtils.getShortName(name.className())),
                            htmlEscape(name.method()),
                            htmlEscape(ClassUtils.getPackageName(name.className()))));
            levels.forEach((code, level) ->
                    sections.append("<li class=\"%s\"><b>%s</b> %1$s</li>".formatted(level.label(), htmlEscape(code))));
            sections.append("</ul>\n");
        });
        return PAGE.formatted(count(Level.PRODUCED), count(Level.INJECTED), count(Level.NEVER), sections);
    }

    private long count(Level level) {
        return methods.values().stream()
                .flatMap(levels -> levels.values().stream())
                .filter(level::equals)
                .count();
    }
}
