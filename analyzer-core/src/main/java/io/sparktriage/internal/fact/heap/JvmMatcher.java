package io.sparktriage.internal.fact.heap;

import io.sparktriage.gc.report.GcRun;
import io.sparktriage.gc.report.Stretch;
import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.heap.UnmatchedLog.Reason;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Executor;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells which executor, or the driver, wrote each GC log. It would rather name none than the wrong one. */
final class JvmMatcher {
    /** How far two hosts' clocks may differ. */
    private static final long SKEW_MS = 5000;

    /** The longest that an executor's JVM takes to register with the driver. */
    private static final long LONGEST_START_MS = 120_000;

    /** What it usually takes. */
    private static final long USUAL_START_MS = 3000;

    /** Time zones differ by multiples of a quarter of an hour. */
    private static final long ZONE_STEP_MS = 15 * 60_000;

    private final Facts facts;
    private final Application application;
    private final List<UnmatchedLog> unmatched;
    private final Map<String, Executor> byId = new LinkedHashMap<>();
    private final Map<String, Executor> byContainer = new HashMap<>();
    private final Map<String, Jvm> matched = new LinkedHashMap<>();

    private long zoneMs;

    JvmMatcher(Facts facts, List<UnmatchedLog> unmatched) {
        this.facts = facts;
        this.application = facts.application();
        this.unmatched = unmatched;
        for (Executor executor : application.executors()) {
            if (!executor.isDriver()) {
                byId.put(executor.id(), executor);
                byContainer.put(executor.containerId(), executor);
            }
        }
    }

    List<Jvm> match(List<GcRun> runs) {
        zoneMs = zoneMs(runs);
        List<GcRun> unnamed = new ArrayList<>();
        for (GcRun run : runs) {
            LogName name = LogName.of(run);
            UnmatchedLog stranger = whyNotOurs(run, name);
            if (stranger != null) {
                unmatched.add(stranger);
            } else if (!matchByName(run, name)) {
                unnamed.add(run);
            }
        }
        List<Jvm> nameless = new ArrayList<>();
        for (GcRun run : unnamed) {
            if (!matchByTime(run)) {
                Role role = Double.isNaN(originMs(run)) ? roleByHeap(run) : Role.EXECUTOR;
                nameless.add(new Jvm(run, role, null, originMs(run)));
                Reason reason = role == null
                        ? Reason.NO_ROLE
                        : role == Role.DRIVER ? Reason.TAKEN_AS_DRIVERS : Reason.TAKEN_AS_AN_EXECUTORS;
                unmatched.add(new UnmatchedLog(run, reason, ""));
            }
        }
        List<Jvm> all = new ArrayList<>(matched.values());
        all.addAll(nameless);
        return List.copyOf(all);
    }

    private @Nullable UnmatchedLog whyNotOurs(GcRun run, LogName name) {
        String named = name.applicationId();
        if (named != null && !application.id().isEmpty() && !named.equals(application.id())) {
            return new UnmatchedLog(run, Reason.OTHER_APPLICATION, named);
        }
        if (MatchedGcLogs.isOfAnotherAttempt(run, application)) {
            return new UnmatchedLog(run, Reason.OTHER_ATTEMPT, String.valueOf(name.attempt()));
        }
        double originMs = originMs(run);
        // The log of a quiet JVM ends at its last pause, long before the JVM does; the driver's may end before it has
        // begun.
        boolean outside =
                originMs + run.span().map(Stretch::startMs).orElse(0.0) > application.endTime() + LONGEST_START_MS
                        || endMs(run) < application.startTime() - LONGEST_START_MS;
        return outside
                ? new UnmatchedLog(
                        run,
                        Reason.OTHER_TIME,
                        Instant.ofEpochMilli((long) originMs).toString())
                : null;
    }

    private boolean matchByName(GcRun run, LogName name) {
        String id = name.jvmId();
        Executor executor = name.containerId() != null ? byContainer.get(name.containerId()) : null;
        if (executor == null && name.containerId() != null) {
            if (name.isFirstContainer()
                    || name.containerId().equals(facts.settings().explicit("spark.yarn.app.container.id"))) {
                // In client mode the application master only asks for containers, and its heap is nobody's concern.
                if (facts.platform().clusterMode()) {
                    keep(run, null);
                }
                return true;
            }
        } else if (executor == null) {
            executor = id != null ? byId.get(id) : byLogUrl(name.folder());
        }
        boolean found =
                executor != null || Executor.DRIVER.equals(id) || Role.runningTasks(facts.platform()) == Role.DRIVER;
        if (found) {
            keep(run, executor);
        }
        return found;
    }

    private @Nullable Executor byLogUrl(String folder) {
        List<Executor> named = byId.values().stream()
                .filter(executor -> !folder.isEmpty() && executor.logUrl().contains("/" + folder + "/"))
                .toList();
        return named.size() == 1 && byId.size() > 1 ? named.get(0) : null;
    }

    private boolean matchByTime(GcRun run) {
        double originMs = originMs(run);
        double endMs = endMs(run);
        if (originMs < application.startTime()
                && !matched.containsKey(Executor.DRIVER)
                && roleByHeap(run) != Role.EXECUTOR) {
            keep(run, null);
            return true;
        }
        List<Executor> candidates = byId.values().stream()
                .filter(executor -> !matched.containsKey(executor.id())
                        && executor.addedTime() >= originMs - SKEW_MS
                        && executor.addedTime() <= originMs + LONGEST_START_MS
                        && executor.removedTime() >= endMs - SKEW_MS)
                .toList();
        if (candidates.size() > 1) {
            // Executors start together, but each is lost at its own moment.
            candidates = candidates.stream()
                    .filter(executor -> executor.removed() && executor.removedTime() <= endMs + SKEW_MS)
                    .toList();
        }
        if (candidates.size() == 1) {
            keep(run, candidates.get(0));
        }
        return candidates.size() == 1;
    }

    /** Returns the role whose configured heap alone fits the log's. Parallel's capacity falls short of it by up to a ninth. */
    private @Nullable Role roleByHeap(GcRun run) {
        long heap = run.maxHeapBytes().orElse(0);
        List<Role> fitting = Stream.of(Role.values())
                .filter(role -> heap >= 0.88 * facts.settings().amount(role.heap())
                        && heap <= 1.02 * facts.settings().amount(role.heap()))
                .toList();
        return fitting.size() == 1 ? fitting.get(0) : null;
    }

    /** Records a match with an executor, or with the driver. Of two logs of one JVM, the fuller is kept. */
    private void keep(GcRun run, @Nullable Executor executor) {
        double originMs = originMs(run);
        if (Double.isNaN(originMs) && run.span().isPresent()) {
            originMs = (double) (executor == null ? application.startTime() : executor.addedTime()) - USUAL_START_MS;
        }
        matched.merge(
                executor == null ? Executor.DRIVER : executor.id(),
                new Jvm(run, executor == null ? Role.DRIVER : Role.EXECUTOR, executor, originMs),
                (first, second) -> second.run().pauseCount() > first.run().pauseCount() ? second : first);
    }

    private double originMs(GcRun run) {
        double originMs =
                run.clockOrigin().map(origin -> (double) origin.toEpochMilli()).orElse(Double.NaN);
        return originMs + zoneMs;
    }

    /** Text logs state no time zone and GC logs do, so the earliest JVM's start shows how far apart their clocks are. */
    private long zoneMs(List<GcRun> runs) {
        long earliest = runs.stream()
                .flatMap(run -> run.clockOrigin().stream())
                .mapToLong(Instant::toEpochMilli)
                .min()
                .orElse(application.startTime());
        return application.text().alone()
                ? Math.round((double) (application.startTime() - earliest) / ZONE_STEP_MS) * ZONE_STEP_MS
                : 0;
    }

    private double endMs(GcRun run) {
        return originMs(run) + run.span().map(Stretch::endMs).orElse(0.0);
    }
}
