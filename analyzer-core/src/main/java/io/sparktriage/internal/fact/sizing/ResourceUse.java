package io.sparktriage.internal.fact.sizing;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.failure.FailureAnalysis;
import io.sparktriage.internal.fact.failure.MemoryUse;
import io.sparktriage.internal.fact.plan.StageOperator;
import io.sparktriage.internal.fact.settings.Container;
import io.sparktriage.internal.fact.settings.HeapFlags;
import io.sparktriage.internal.fact.settings.Key;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.fact.settings.ValueType;
import io.sparktriage.internal.fact.sizing.RunSize.Fit;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.ClusterManager;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.Platform;
import io.sparktriage.internal.model.Rdd;
import io.sparktriage.internal.model.ResourceProfile;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ApplicationStatus;
import io.sparktriage.scan.Resources;
import io.sparktriage.scan.Resources.ExecutorLimits;
import io.sparktriage.scan.Resources.Kind;
import io.sparktriage.scan.Resources.Size;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Takes from a run what it was given and what it needed. */
public final class ResourceUse {
    /** Executors that were never sampled may have done at most a fifth of the work. */
    private static final double LEAST_SAMPLED_SHARE = 0.8;
    /** One or two samples show a task's start or end, and not its peak. */
    private static final int LEAST_SAMPLES = 3;
    /** The default of {@code spark.executor.heartbeatInterval}. */
    private static final long DEFAULT_HEARTBEAT_MS = 10_000;
    /** Half the heap means about twice the collections, and from a tenth of the tasks' time they count as GC pressure. */
    private static final double STRAINED_GC_SHARE = 0.05;

    private static final Set<String> PIPING_RDDS = Set.of("PipedRDD", "RRDD", "StringRRDD", "PairwiseRRDD");

    private record OneRun(
            ApplicationStatus status,
            long startTime,
            long durationMs,
            long inputBytes,
            long heldCoreMs,
            long heldMibMs,
            long executorMs,
            List<RunSize> sizes,
            Optional<ExecutorLimits> limits)
            implements SizedRun {}

    private ResourceUse() {}

    /** Returns what a scan stores of a run: only the sizes that settings can change. */
    public static Resources of(Facts facts) {
        Platform platform = facts.platform();
        Container driver = facts.container(Role.DRIVER);
        List<Size> sizes = new ArrayList<>();
        if (!platform.manager().sizesByNodeType()) {
            sizes.addAll(executorSizes(facts));
            sizes.add(new Size(Kind.DRIVER_HEAP, Key.DRIVER_MEMORY.nameOn(platform), driver.heap(), 0, false));
            if (isDriverInContainer(platform)) {
                sizes.add(new Size(
                        Kind.DRIVER_OVERHEAD, Key.DRIVER_OVERHEAD.nameOn(platform), driver.overhead(), 0, false));
            }
            sizes.removeIf(size -> size.given() <= 0);
        }
        return new Resources(heldMibMs(facts), MemoryUse.of(facts).executorMs(), sizes, Optional.of(limits(facts)));
    }

    /** Returns the run with its executors' sizes, whether a setting or the type of node decides them. */
    static SizedRun asRun(Facts facts) {
        long executorMs = MemoryUse.of(facts).executorMs();
        return new OneRun(
                FailureAnalysis.of(facts).finalStatus().status(),
                facts.application().startTime(),
                facts.application().durationMs(),
                facts.stages().stream()
                        .mapToLong(stage -> stage.summary().inputBytes())
                        .sum(),
                executorMs * facts.executorCores(),
                heldMibMs(facts),
                executorMs,
                executorSizes(facts).stream()
                        .map(size -> new RunSize(
                                size.kind(),
                                size.key(),
                                size.given(),
                                size.needed(),
                                size.strained() ? Fit.STRAINED : Fit.ENOUGH,
                                0))
                        .toList(),
                Optional.of(limits(facts)));
    }

    /** Returns about how often the executors' memory was sampled while tasks ran: at each heartbeat, unless it is polled. */
    public static long samples(Facts facts) {
        long intervalMs = Stream.of("spark.executor.metrics.pollingInterval", "spark.executor.heartbeatInterval")
                .mapToLong(name -> ValueType.MILLISECONDS
                        .parse(String.valueOf(facts.settings().explicit(name)))
                        .orElse(0))
                .filter(ms -> ms > 0)
                .findFirst()
                .orElse(DEFAULT_HEARTBEAT_MS);
        return MemoryUse.of(facts).busyMs() / intervalMs;
    }

    private static boolean isDriverInContainer(Platform platform) {
        return platform.manager().hasContainers() && platform.clusterMode();
    }

    /** Returns the memory of the driver and the executors, multiplied by the time for which each was held. */
    public static long heldMibMs(Facts facts) {
        Container driver = facts.container(Role.DRIVER);
        Container given = facts.container(Role.EXECUTOR);
        double byteMs = (double) facts.application().durationMs()
                * (double) (isDriverInContainer(facts.platform()) ? driver.granted() : driver.heap());
        for (Executor executor : facts.application().executors()) {
            if (!executor.isDriver()) {
                ResourceProfile own = executor.resourceProfileId() <= 0
                        ? null
                        : facts.application().resourceProfiles().get(executor.resourceProfileId());
                Container container = own == null ? given : given.under(own, facts.settings());
                byteMs += (double) container.granted()
                        * (double) Math.max(0, executor.removedTime() - executor.addedTime());
            }
        }
        return Math.round(byteMs / (double) Units.MIB);
    }

    private static ExecutorLimits limits(Facts facts) {
        Container container = facts.container(Role.EXECUTOR);
        return new ExecutorLimits(
                HeapFlags.leastHeap(Role.EXECUTOR, facts.settings()),
                Container.overheadFactor(Role.EXECUTOR, facts.settings()),
                container.otherBytes(),
                container.sizes().least(),
                container.limit(),
                container.sizes().step(),
                isCountedInCores(facts) ? Math.max(1, facts.executorCores()) : 1,
                holdsUnmeasuredMemory(facts));
    }

    /** A container is limited as a whole, so what outgrows the overhead survives on heap that the JVM never touched. */
    private static boolean holdsUnmeasuredMemory(Facts facts) {
        ClusterManager manager = facts.platform().manager();
        // Files in tmpfs count against the pod, and are in no process's resident size.
        if (manager == ClusterManager.KUBERNETES && facts.settings().enabled(Key.LOCAL_DIRS_IN_MEMORY)) {
            return true;
        }
        MemoryUse use = MemoryUse.of(facts);
        boolean measured = isSampled(facts) && use.overheadPeak() > 0;
        return manager.hasContainers()
                && !measured
                && (use.jvmOutsideHeap() > use.given().overhead() || startsOtherProcesses(facts));
    }

    /** Returns whether tasks hand their rows to Python, R or a piped command. */
    public static boolean startsOtherProcesses(Facts facts) {
        return facts.stages().stream()
                .anyMatch(stage -> StageOperator.runsPython(stage)
                        // In PySpark, only a query's plan shows that a stage stays in the JVM.
                        || (facts.platform().language() == Platform.Language.PYTHON && stage.query() == null)
                        || stage.rdds().stream().anyMatch(rdd -> PIPING_RDDS.contains(rdd.name())));
    }

    private static boolean isSampled(Facts facts) {
        return MemoryUse.of(facts).sampledShare() >= LEAST_SAMPLED_SHARE
                && samples(facts) >= LEAST_SAMPLES
                && !facts.application().partial();
    }

    private static List<Size> executorSizes(Facts facts) {
        return facts.platform().manager() == ClusterManager.LOCAL
                ? List.of()
                : Stream.concat(executorCount(facts).stream(), executorMemory(facts).stream())
                        .filter(size -> size.given() > 0)
                        .toList();
    }

    private static List<Size> executorMemory(Facts facts) {
        MemoryUse use = MemoryUse.of(facts);
        boolean sampled = isSampled(facts);
        return List.of(
                new Size(
                        Kind.EXECUTOR_HEAP,
                        Key.EXECUTOR_MEMORY.nameOn(facts.platform()),
                        use.given().heap(),
                        sampled ? use.heapNeeded() : 0,
                        use.spilled() || use.memoryFailure() || use.gcShare() > STRAINED_GC_SHARE),
                new Size(
                        Kind.EXECUTOR_OVERHEAD,
                        Key.EXECUTOR_OVERHEAD.nameOn(facts.platform()),
                        use.given().overhead(),
                        sampled ? use.overheadPeak() : 0,
                        use.memoryFailure()));
    }

    /** Dynamic allocation chooses the count itself, and some applications need every executor that they ask for. */
    private static Optional<Size> executorCount(Facts facts) {
        if (facts.settings().enabled(Key.DYNAMIC_ALLOCATION) || FixedCluster.isNeeded(facts)) {
            return Optional.empty();
        }
        boolean byCores = isCountedInCores(facts);
        String key = byCores ? "spark.cores.max" : Key.EXECUTOR_INSTANCES.nameOn(facts.platform());
        String value = facts.settings().explicit(key);
        if (value == null) {
            return Optional.empty();
        }
        long given = ValueType.COUNT.parse(value).orElse(0);
        return Optional.of(
                new Size(Kind.EXECUTORS, key, given, byCores ? coresNeeded(facts) : executorsNeeded(facts), false));
    }

    private static boolean isCountedInCores(Facts facts) {
        return !facts.platform().manager().hasContainers();
    }

    /** Unless the size of an executor is set, fewer cores make smaller executors and not fewer. */
    private static long coresNeeded(Facts facts) {
        return facts.settings().explicit(Key.EXECUTOR_CORES) == null
                ? 0
                : executorsNeeded(facts) * facts.executorCores();
    }

    /** Returns the executors that the most tasks at once would fill; 0 if they also hold a cache. */
    private static long executorsNeeded(Facts facts) {
        Application application = facts.application();
        int tasks = facts.timeline().tasks().max(application.startTime(), application.endTime());
        int slots = facts.timeline().slots().max(application.startTime(), application.endTime());
        if (application.partial()
                || tasks == 0
                || facts.executorCores() == 0
                || facts.stages().stream()
                        .anyMatch(stage -> stage.resourceProfileId() > 0
                                || stage.rdds().stream().anyMatch(Rdd::cached))) {
            return 0;
        }
        // Short tasks, and tasks that wait for an executor to start, never all run at once.
        int widest = Math.max(
                tasks,
                facts.stages().stream()
                        .mapToInt(stage -> stage.summary().numTasks())
                        .max()
                        .orElse(0));
        double executors = (double) facts.peakCores() / facts.executorCores();
        long filled = slots == 0 ? 0 : (long) Math.ceil(widest * executors / slots);
        int used = executorsThatRanTasks(facts);
        // Where all that came were used, more might have been.
        return used < application.executors().size() ? Math.min(filled, used) : filled;
    }

    private static int executorsThatRanTasks(Facts facts) {
        BitSet used = new BitSet();
        for (Stage stage : facts.stages()) {
            for (int row = 0; row < stage.tasks().size(); row++) {
                used.set(stage.tasks().executor(row));
            }
        }
        return used.cardinality();
    }
}
