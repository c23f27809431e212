package dev.risky.checker;

import com.sun.source.util.JavacTask;
import com.sun.source.util.Plugin;
import java.util.List;

/** Starts by itself where javac finds it. {@code -Xplugin:"Risky errors"} makes its warnings errors too. */
public final class RiskyChecker implements Plugin {
    /** For javac's service loader. */
    public RiskyChecker() {}

    @Override
    public String getName() {
        return "Risky";
    }

    @Override
    public boolean autoStart() {
        return true;
    }

    @Override
    public void init(JavacTask task, String... options) {
        task.addTaskListener(new Analysis(task, List.of(options)));
    }
}
