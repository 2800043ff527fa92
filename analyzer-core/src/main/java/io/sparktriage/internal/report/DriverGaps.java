package io.sparktriage.internal.report;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.plan.Action;
import io.sparktriage.internal.fact.timeline.Span;
import io.sparktriage.internal.fact.timeline.Timeline;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.text.Units;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Says when the driver worked alone: at start-up, before or inside which query, or after the last. */
final class DriverGaps {
    private static final long LONGEST_START_UP_MS = 45_000;

    private DriverGaps() {}

    static String describe(Facts facts) {
        Application application = facts.application();
        List<Action> actions = Action.all(facts);
        if (application.summed() != null) {
            return "driver only";
        }
        String what = application.partial() ? "no task in the log" : "driver only";
        if (actions.isEmpty()) {
            return what + ", with no job at all";
        }
        Map<String, Long> places = new LinkedHashMap<>();
        long allMs = alone(facts, application.startTime(), application.endTime());
        long totalMs = 0;
        long from = application.startTime();
        // Each action is given the time since the one before it, and then its own.
        for (Action action : actions) {
            Supplier<String> name = () -> action.inStream() ? "a stream's batches" : ActionNames.of(facts, action);
            long pauseMs = action.startTime() - from;
            Supplier<String> before = from == application.startTime()
                    ? () -> start(pauseMs)
                    : () -> (action.inStream() ? "between " : "before ") + name.get();
            // Only a stream's pauses add up under one name, and another short one would never be named.
            long leastMs = action.inStream() ? 0 : allMs / 100;
            totalMs += add(places, before, alone(facts, from, action.startTime()), leastMs);
            from = Math.max(from, action.startTime());
            totalMs += add(places, () -> "inside " + name.get(), alone(facts, from, action.endTime()), leastMs);
            from = Math.max(from + 1, action.endTime());
        }
        totalMs += add(places, () -> "after the last job", alone(facts, from, application.endTime()), 0);
        List<Map.Entry<String, Long>> longest = places.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(2)
                .toList();
        if (!longest.isEmpty() && longest.get(0).getValue() >= 0.7 * (double) totalMs) {
            return what + ", mostly " + longest.get(0).getKey();
        }
        List<String> parts = new ArrayList<>();
        long restMs = totalMs;
        for (Map.Entry<String, Long> place : longest) {
            if (place.getValue() >= 0.15 * (double) totalMs) {
                parts.add(Units.duration(place.getValue()) + (parts.isEmpty() ? " of it " : " ") + place.getKey());
                restMs -= place.getValue();
            }
        }
        if (restMs * 2 > totalMs) {
            parts.add((parts.isEmpty() ? "in short" : "the rest in shorter") + " pauses in and between the jobs");
        }
        return what + ", " + String.join(", ", parts);
    }

    private static String start(long milliseconds) {
        return milliseconds <= LONGEST_START_UP_MS ? "at start-up" : "before the first job";
    }

    /** Notes a pause that is long enough to be named. Only then is its place put into words. */
    private static long add(Map<String, Long> places, Supplier<String> place, long milliseconds, long leastMs) {
        if (milliseconds > leastMs) {
            places.merge(place.get(), milliseconds, Long::sum);
        }
        return milliseconds;
    }

    private static long alone(Facts facts, long from, long to) {
        if (to <= from) {
            return 0;
        }
        Timeline timeline = facts.timeline();
        return to
                - from
                - timeline.busyMs(from, to)
                - timeline.waitsForExecutors(from, to).stream()
                        .mapToLong(Span::length)
                        .sum();
    }
}
