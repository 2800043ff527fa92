package io.sparktriage.internal.fact.failure;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.settings.Container;
import io.sparktriage.internal.fact.settings.HeapFlags;
import io.sparktriage.internal.fact.settings.HeapSizes;
import io.sparktriage.internal.fact.settings.Key;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.MemoryPeaks;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskTable;
import io.sparktriage.rule.TaskMetric;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;

/**
 * What the executors were given and the most that one was seen to use, in bytes. Executors of a resource profile that the
 * job's code made are left out. A peak of 0 was not measured.
 *
 * @param given a heap of 0 is unknown
 * @param heapPeak the highest sample of used heap, garbage included
 * @param unifiedHeap the heap whose unified memory would just hold the peak of execution and storage
 * @param directPeak the highest sample of direct buffers, where the size of the heap is also their limit; else 0
 * @param jvmOutsideHeap what the JVM itself counts outside its heap, which is a part of {@code overheadPeak}
 * @param overheadPeak the most that had to fit in the overhead; measured only with {@code spark.executor.processTreeMetrics.enabled}
 * @param sampledShare the share of the task time that ran on executors whose heap was sampled
 * @param busyMs how long any task was running; a short run has few samples
 * @param executorMs the executors' lifetimes together
 * @param gcShare of the tasks' time
 * @param spilled whether a task spilled
 * @param memoryFailure whether a task or an executor ran out of any memory, or died in a way that may mean that
 */
public record MemoryUse(
        Container given,
        long heapPeak,
        long unifiedHeap,
        long directPeak,
        long jvmOutsideHeap,
        long overheadPeak,
        double sampledShare,
        long busyMs,
        long executorMs,
        double gcShare,
        boolean spilled,
        boolean memoryFailure) {

    public static MemoryUse of(Facts facts) {
        return facts.derived(MemoryUse.class, MemoryUse::measure);
    }

    /** Returns the heap that would have held what was seen, with no headroom; 0 if it was not sampled. */
    public long heapNeeded() {
        return heapPeak == 0 ? 0 : Math.max(heapPeak, Math.max(unifiedHeap, directPeak));
    }

    private static MemoryUse measure(Facts facts) {
        Application application = facts.application();
        Container given = facts.container(Role.EXECUTOR);
        List<MemoryPeaks> peaks = new ArrayList<>();
        long executorMs = 0;
        for (Executor executor : application.executors()) {
            if (executor.resourceProfileId() <= 0 && !executor.isDriver()) {
                peaks.add(executor.memory());
                executorMs += executor.removedTime() - executor.addedTime();
            }
        }
        long slots =
                Math.max(1, (long) (facts.executorCores() / facts.settings().taskCpus()));
        long execution = max(peaks, MemoryPeaks::execution);
        long runMs = 0;
        long sampledMs = 0;
        long gcMs = 0;
        boolean spilled = false;
        for (Stage stage : facts.stages()) {
            TaskTable tasks = stage.tasks();
            for (int row = 0; stage.resourceProfileId() <= 0 && row < tasks.size(); row++) {
                long ms = tasks.get(TaskMetric.RUN_MS, row);
                runMs += ms;
                sampledMs += application
                                        .executors()
                                        .get(tasks.executor(row))
                                        .memory()
                                        .heap()
                                > 0
                        ? ms
                        : 0;
                gcMs += tasks.get(TaskMetric.GC_MS, row);
                spilled |= tasks.get(TaskMetric.MEMORY_SPILLED_BYTES, row) > 0
                        || tasks.get(TaskMetric.DISK_SPILLED_BYTES, row) > 0;
                // Samples miss short peaks, and a task may count on no more than its share of the executor.
                execution = Math.max(
                        execution,
                        Math.min(slots, tasks.size()) * tasks.get(TaskMetric.PEAK_EXECUTION_MEMORY_BYTES, row));
            }
        }
        long onHeap = max(peaks, MemoryPeaks::storage)
                + (facts.settings().enabled(Key.OFF_HEAP_ENABLED) ? max(peaks, MemoryPeaks::execution) : execution);
        return new MemoryUse(
                given,
                max(peaks, MemoryPeaks::heap),
                HeapSizes.holding(onHeap, facts.settings()),
                HeapFlags.directLimitFollowsHeap(Role.EXECUTOR, facts.settings()) ? max(peaks, MemoryPeaks::direct) : 0,
                max(peaks, peak -> peak.nonHeap() + peak.direct()),
                max(peaks, peak -> outsideHeap(peak, given)),
                (double) sampledMs / (double) Math.max(1, runMs),
                facts.timeline().busyMs(application.startTime(), application.endTime()),
                executorMs,
                (double) gcMs / (double) Math.max(1, runMs),
                spilled,
                FailureAnalysis.of(facts).all().stream()
                        .anyMatch(incident ->
                                !incident.onDriver() && incident.fault().mayBeMemory()));
    }

    /** At least the peak of used heap is resident, so the rest of the JVM's resident size bounds what lies outside it. */
    private static long outsideHeap(MemoryPeaks peak, Container given) {
        if (peak.jvmResident() == 0) {
            return 0;
        }
        long jvm = peak.jvmResident() - peak.heap() - Math.min(given.offHeap(), peak.offHeap());
        return Math.max(jvm, peak.nonHeap() + peak.direct())
                + Math.max(0, peak.pythonResident() - given.python())
                + peak.otherResident();
    }

    private static long max(List<MemoryPeaks> peaks, ToLongFunction<MemoryPeaks> metric) {
        return peaks.stream().mapToLong(metric).max().orElse(0);
    }
}
