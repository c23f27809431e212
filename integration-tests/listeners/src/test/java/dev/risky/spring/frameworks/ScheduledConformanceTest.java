package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.catchThrowable;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Observations;
import dev.risky.spring.conformance.WayOut;
import java.util.Map;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;

class ScheduledConformanceTest extends ConformanceSuite {

    @EnableScheduling
    static class Scheduling {}

    @Override
    protected String name() {
        return "`@Scheduled`";
    }

    @Override
    protected String source(Cell cell) {
        return cell.source(
                "",
                "@org.springframework.scheduling.annotation.Scheduled(initialDelayString = \"P1D\", fixedDelayString = \"P1D\")",
                "");
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        return App.start(with(cells, Scheduling.class, Observations.class, "test.with=actuator"));
    }

    /** Spring asks a reactive job for its publisher only once, so each call schedules the bean anew, and runs its task. */
    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) {
        ScheduledAnnotationBeanPostProcessor scheduler = app.bean(ScheduledAnnotationBeanPostProcessor.class);
        Observations observations = app.bean(Observations.class);
        Object bean = app.bean(classOf(cell));
        observations.clear();
        scheduler.postProcessBeforeDestruction(bean, cell.id());
        var others = scheduler.getScheduledTasks();
        if (catchThrowable(() -> scheduler.postProcessAfterInitialization(bean, cell.id())) != null) {
            return Map.of("scheduled", false);
        }
        Runnable task = scheduler.getScheduledTasks().stream()
                .filter(it -> !others.contains(it))
                .findFirst()
                .orElseThrow()
                .getTask()
                .getRunnable();
        return Map.of(
                "reaches the error handler",
                catchThrowable(task::run) != null,
                "observed",
                observations.errors("tasks.scheduled.execution"));
    }
}
