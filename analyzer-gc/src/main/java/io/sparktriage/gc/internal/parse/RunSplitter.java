package io.sparktriage.gc.internal.parse;

import io.sparktriage.gc.internal.log.RunLog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Holds the run that one log's lines now belong to, and begins another when the JVM seems to have changed. */
final class RunSplitter {
    private static final int MOST_CAUSES = 64;

    private final String file;
    private final @Nullable String containerId;
    private final List<RunLog> runs = new ArrayList<>();
    private final Map<String, String> causes = new HashMap<>();
    private RunLog run;
    private String lastCause = "";

    RunSplitter(String file, @Nullable String containerId) {
        this.file = file;
        this.containerId = containerId;
        run = new RunLog(file, containerId);
    }

    RunLog run() {
        return run;
    }

    /** Ends the current run unless it is still empty. */
    void split() {
        if (run.hasGcOutput) {
            runs.add(run);
            run = new RunLog(file, containerId);
        }
    }

    /** Returns whether a line with this stamp is too early to be the same JVM's. Threads do reorder lines a little. */
    boolean fallsBack(Stamp stamp) {
        double step = run.lastMs - stamp.uptimeMs;
        return run.uptimeClock && (step > 30_000 || (step > 200 && stamp.uptimeMs < run.lastMs / 2));
    }

    /** Moves the clock to a GC line's stamp and returns its time, or the latest time if it has no usable stamp. */
    double advance(Stamp stamp) {
        if (fallsBack(stamp)) {
            split();
        }
        run.hasGcOutput = true;
        boolean hasUptime = !Double.isNaN(stamp.uptimeMs);
        if (Double.isNaN(run.lastMs)) {
            run.uptimeClock = hasUptime;
        }
        double timeMs = run.uptimeClock ? stamp.uptimeMs : stamp.epochMs;
        if (Double.isNaN(timeMs)) {
            return run.lastMs;
        }
        if (run.uptimeClock && Double.isNaN(run.originEpochMs)) {
            run.originEpochMs = stamp.epochMs - stamp.uptimeMs;
        }
        run.cover(timeMs);
        return timeMs;
    }

    /** Returns the one shared string for a cause, or the empty one for text that no JVM would print as a cause. */
    String cause(Cursor line, int from, int to) {
        if (to - from != lastCause.length() || !line.hasAt(from, lastCause)) {
            lastCause = findCause(line, from, to);
        }
        return lastCause;
    }

    private String findCause(Cursor line, int from, int to) {
        for (int index = from; index < to; index++) {
            if (!line.isLetterAt(index) && !line.isDigitAt(index) && " .()_-".indexOf(line.at(index)) < 0) {
                return "";
            }
        }
        String text = line.text(from, to);
        if (causes.size() < MOST_CAUSES) {
            causes.putIfAbsent(text, text);
        }
        return causes.getOrDefault(text, "");
    }

    /** Returns the runs in the order found. One may hold nothing but an out-of-memory banner. */
    List<RunLog> finish() {
        if (run.hasGcOutput || run.outOfMemoryError != null) {
            runs.add(run);
        }
        return runs;
    }
}
