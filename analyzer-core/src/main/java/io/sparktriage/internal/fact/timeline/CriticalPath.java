package io.sparktriage.internal.fact.timeline;

import io.sparktriage.internal.model.Stage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * The chain of stages that decided when the application ended. It is found by walking back from the end: each stage is
 * taken to have waited for the one that ended last before it was submitted. That holds for a stage's parents and for a
 * driver that runs one job after another, and needs no dependency that the log leaves out.
 */
public final class CriticalPath {
    /** A stage's end can be stamped a moment after the start of the stage that it released. */
    private static final long CLOCK_SLACK_MS = 20;

    private final List<Stage> byEnd;
    private final long[] criticalMs;

    public CriticalPath(List<Stage> stages, long start, long end) {
        byEnd = new ArrayList<>(stages);
        byEnd.sort(CriticalPath::compareEnds);
        criticalMs = new long[byEnd.size()];
        long time = end;
        for (int position = byEnd.size() - 1; position >= 0; position--) {
            Stage stage = byEnd.get(position);
            if ((time == end || stage.endTime() <= time + CLOCK_SLACK_MS) && stage.startTime() < time) {
                criticalMs[position] =
                        Math.max(0, Math.min(time, stage.endTime()) - Math.max(start, stage.startTime()));
                time = stage.startTime();
            }
        }
    }

    /** Returns how long the stage at a {@link #position} was on the path. These times never overlap. */
    public long timeOnPath(int position) {
        return criticalMs[position];
    }

    /** Returns a number below the count of all stages that only this one has; -1 if it is not on the path. */
    public int position(Stage stage) {
        int position = Collections.binarySearch(byEnd, stage, CriticalPath::compareEnds);
        return position >= 0 && criticalMs[position] > 0 ? position : -1;
    }

    /**
     * Returns how much sooner the path would move on from the stage at a position if the given stages each ended
     * sooner: no further than to the end of another stage that ran beside it.
     */
    public long gain(int position, Map<Stage, Long> delays) {
        if (position < 0) {
            return 0;
        }
        Stage stage = byEnd.get(position);
        long end = stage.endTime() - Math.min(criticalMs[position], delays.getOrDefault(stage, 0L));
        for (int other = position - 1; other >= 0 && byEnd.get(other).endTime() > end; other--) {
            Stage rival = byEnd.get(other);
            end = Math.max(end, rival.endTime() - delays.getOrDefault(rival, 0L));
        }
        return stage.endTime() - end;
    }

    private static int compareEnds(Stage one, Stage other) {
        int order = Long.compare(one.endTime(), other.endTime());
        order = order != 0 ? order : Long.compare(other.startTime(), one.startTime());
        order = order != 0 ? order : Integer.compare(one.id(), other.id());
        return order != 0 ? order : Integer.compare(one.attempt(), other.attempt());
    }
}
