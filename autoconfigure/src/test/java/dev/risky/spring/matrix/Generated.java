package dev.risky.spring.matrix;

import dev.risky.spring.Compiled;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.cfg.MapperBuilder;

/** Every cell, compiled, with a controller that sends each as a problem and as a plain body. */
record Generated(List<Cell> cells, URLClassLoader loader) {

    private static final String HEAD = """
            package generated;
            import com.fasterxml.jackson.annotation.*;
            import dev.risky.*;
            import dev.risky.annotation.Problem;
            import dev.risky.spring.matrix.Parts.*;
            import java.time.LocalDate;
            import java.util.*;
            import org.springframework.web.bind.annotation.*;
            import static dev.risky.spring.matrix.Parts.*;
            @RestController public class Cells {
            """;

    private static final String[] HIDDEN = {"thePart", "ThePart", "ssn", "Ssn"};

    static Generated in(Path folder) throws IOException {
        List<Cell> cells = Cell.all();
        return new Generated(
                cells,
                Compiled.in(
                        folder,
                        "Cells",
                        cells.stream()
                                .map(cell -> cell.declarations() + cell.handlers())
                                .collect(Collectors.joining("", HEAD, "}"))));
    }

    Class<?> controller() {
        return ClassUtils.resolveClassName("generated.Cells", loader);
    }

    Class<?> type(String prefix, Cell cell) {
        return ClassUtils.resolveClassName("generated.Cells$" + prefix + cell.number(), loader);
    }

    Object value(Cell cell) {
        return ReflectionTestUtils.getField(controller(), "V" + cell.number());
    }

    Object fault(Cell cell) {
        return ReflectionTestUtils.getField(controller(), "W" + cell.number());
    }

    /** The mix-ins and the filter. */
    com.fasterxml.jackson.databind.Module forJackson2() {
        return new com.fasterxml.jackson.databind.module.SimpleModule("cells") {
            @Override
            public void setupModule(com.fasterxml.jackson.databind.Module.SetupContext context) {
                cells.forEach(cell -> context.setMixInAnnotations(type("C", cell), type("M", cell)));
                cells.forEach(cell -> context.setMixInAnnotations(type("F", cell), type("M", cell)));
                context.<com.fasterxml.jackson.databind.ObjectMapper>getOwner()
                        .setFilterProvider(new com.fasterxml.jackson.databind.ser.impl.SimpleFilterProvider()
                                .addFilter(
                                        "hide",
                                        com.fasterxml.jackson.databind.ser.impl.SimpleBeanPropertyFilter
                                                .serializeAllExcept(HIDDEN)));
            }
        };
    }

    tools.jackson.databind.JacksonModule forJackson3() {
        return new tools.jackson.databind.module.SimpleModule("cells") {
            @Override
            public void setupModule(tools.jackson.databind.JacksonModule.SetupContext context) {
                cells.forEach(cell -> context.setMixIn(type("C", cell), type("M", cell)));
                cells.forEach(cell -> context.setMixIn(type("F", cell), type("M", cell)));
                ((MapperBuilder<?, ?>) context.getOwner())
                        .filterProvider(new tools.jackson.databind.ser.std.SimpleFilterProvider()
                                .addFilter(
                                        "hide",
                                        tools.jackson.databind.ser.std.SimpleBeanPropertyFilter.serializeAllExcept(
                                                HIDDEN)));
            }
        };
    }
}
