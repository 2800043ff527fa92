package io.sparktriage.internal.diagnosis.sizing;

import io.sparktriage.internal.fact.settings.ValueType;
import io.sparktriage.internal.fact.sizing.RunSize;
import io.sparktriage.internal.fact.sizing.RunSize.Fit;
import io.sparktriage.internal.model.ClusterManager;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.report.Finding;
import io.sparktriage.report.Setting;
import io.sparktriage.scan.Resources;
import io.sparktriage.scan.Resources.Kind;
import io.sparktriage.scan.Resources.Size;
import io.sparktriage.scan.ScanRow;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads from a stored row which sizes the run had, and which of them ran out. */
public final class StoredSizes {
    private static final String HEAP_OOM = "heap-oom";
    private static final String CONTAINER_KILL = "container-memory-kill";
    private static final Set<String> MEMORY_FAILURES = Set.of(HEAP_OOM, CONTAINER_KILL, "exit-137", "memory-limit");

    private StoredSizes() {}

    public static List<RunSize> of(ScanRow.Analyzed run) {
        boolean hasLimits = run.profile().resources().flatMap(Resources::limits).isPresent();
        // A row without limits may hold a heap that no setting decides, or advise a worker that does not exist.
        if (!hasLimits && isManaged(run)) {
            return List.of();
        }
        List<RunSize> sizes = new ArrayList<>();
        for (Size size : run.profile().resources().map(Resources::sizes).orElseGet(() -> sizesInOldRow(run))) {
            long advised = 0;
            boolean ranOut = ranOut(run, size.kind());
            for (Setting setting : run.settings()) {
                long amount = setting.key().equals(size.key())
                        ? type(size.kind()).parse(setting.recommended()).orElse(0)
                        : 0;
                if (amount > size.given() && size.kind() != Kind.EXECUTORS) {
                    advised = amount;
                    ranOut |= setting.rules().stream()
                            .anyMatch(rule -> MEMORY_FAILURES.contains(rule) || isCause(run, rule));
                }
            }
            Fit fit = ranOut ? Fit.RAN_OUT : size.strained() || advised > 0 ? Fit.STRAINED : Fit.ENOUGH;
            sizes.add(new RunSize(size.kind(), size.key(), size.given(), size.needed(), fit, advised));
        }
        return List.copyOf(sizes);
    }

    /** Returns whether a setting sizes the driver or the executors. */
    public static boolean isSizeKey(String key) {
        return key.matches("spark\\.(yarn\\.)?(driver|executor)\\.(memory|memoryOverhead|instances)");
    }

    static ValueType type(Kind kind) {
        return kind == Kind.EXECUTORS ? ValueType.COUNT : ValueType.MEBIBYTES;
    }

    private static boolean isManaged(ScanRow.Analyzed run) {
        return Stream.of(ClusterManager.values())
                .anyMatch(manager -> manager.isManaged()
                        && manager.label().equals(run.application().clusterManager()));
    }

    private static boolean ranOut(ScanRow.Analyzed run, Kind kind) {
        if (kind == Kind.EXECUTORS) {
            return false;
        }
        String rule = kind == Kind.EXECUTOR_HEAP || kind == Kind.DRIVER_HEAP ? HEAP_OOM : CONTAINER_KILL;
        boolean ofDriver = kind == Kind.DRIVER_HEAP || kind == Kind.DRIVER_OVERHEAD;
        boolean found = false;
        for (Finding finding : run.findings()) {
            if (finding.rule().equals(rule)) {
                if (finding.executorIds().contains(Executor.DRIVER) == ofDriver) {
                    return true;
                }
                found = true;
            }
        }
        // A rule that is switched off leaves only the root cause, which may be of either JVM.
        return !found && isCause(run, rule);
    }

    private static boolean isCause(ScanRow.Analyzed run, String rule) {
        return run.rootCause().filter(cause -> cause.rule().equals(rule)).isPresent();
    }

    /** A row of release 0.1 shows a size where it was set, or where its report would change it. */
    private static List<Size> sizesInOldRow(ScanRow.Analyzed run) {
        Map<String, String> values = new HashMap<>(run.profile().configuration());
        run.settings().forEach(setting -> setting.current().ifPresent(value -> values.put(setting.key(), value)));
        Map<Kind, Size> sizes = new EnumMap<>(Kind.class);
        for (Map.Entry<String, Kind> key : List.of(
                Map.entry("spark.executor.memory", Kind.EXECUTOR_HEAP),
                Map.entry("spark.yarn.executor.memoryOverhead", Kind.EXECUTOR_OVERHEAD),
                Map.entry("spark.executor.memoryOverhead", Kind.EXECUTOR_OVERHEAD),
                Map.entry("spark.driver.memory", Kind.DRIVER_HEAP))) {
            String value = values.get(key.getKey());
            long given = value == null ? 0 : ValueType.MEBIBYTES.parse(value).orElse(0);
            if (given > 0) {
                sizes.put(key.getValue(), new Size(key.getValue(), key.getKey(), given, 0, false));
            }
        }
        return List.copyOf(sizes.values());
    }
}
