package io.sparktriage.internal.rule.failed.memory;

import io.sparktriage.internal.fact.failure.ExecutorRemoval;
import io.sparktriage.internal.fact.failure.FailingOperation;
import io.sparktriage.internal.fact.settings.Container;
import io.sparktriage.internal.fact.settings.HeapSizes;
import io.sparktriage.internal.fact.settings.Key;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.MemoryPeaks;
import io.sparktriage.internal.model.Platform;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Fault;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.failed.incident.IncidentCheck;
import io.sparktriage.internal.rule.failed.incident.IncidentContext;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.Severity;
import java.util.Comparator;
import java.util.stream.Stream;

/** The cluster manager killed executors for outgrowing their containers. The heap has its own cap, so the excess lay beside it. */
public final class ContainerMemoryKill extends IncidentCheck {
    /** A heap whose samples stay under this share was plainly not what filled the container. */
    private static final double ROOMY_HEAP = 0.7;

    public ContainerMemoryKill() {
        super(
                "container-memory-kill",
                Chart.CONTAINER_MEMORY,
                "YARN killed an executor for its physical or virtual memory, or Kubernetes reports OOMKilled.",
                "More memory overhead, within YARN's largest container; then fewer cores and more partitions. If one skewed partition is behind it, mend that instead.");
    }

    @Override
    protected FindingBuilder describe(IncidentContext failure) {
        boolean virtual = failure.fault() == Fault.VIRTUAL_MEMORY_KILL;
        Failure largest = Stream.concat(
                        Stream.of(failure.error()),
                        failure.incident.removals().stream().map(ExecutorRemoval::error))
                .max(Comparator.comparingLong(
                        kill -> kill.figure(Failure.Figure.USED_BYTES).orElse(0)))
                .orElseThrow();
        long used = largest.figure(Failure.Figure.USED_BYTES).orElse(0);
        long size = largest.figure(Failure.Figure.LIMIT_BYTES).orElse(0);
        FindingBuilder finding = virtual ? virtualKill(failure, used, size) : physicalKill(failure, used, size);
        if (used > 0) {
            finding.evidence("usedBytes", used).evidence("limitBytes", size);
        }
        if (failure.container().overhead() > 0) {
            finding.evidence("overheadBytes", failure.container().overhead());
        }
        if (failure.incident.onDriver()) {
            finding.executor(Executor.DRIVER);
        }
        return finding.atLeast(Severity.WARNING);
    }

    private static FindingBuilder physicalKill(IncidentContext failure, long used, long size) {
        Container container = failure.container();
        boolean pod = failure.fault() == Fault.POD_MEMORY_KILL;
        long limit = size > 0 ? size : container.heap() > 0 && container.overhead() > 0 ? container.total() : 0;
        FindingBuilder finding =
                failure.finding((pod ? "Kubernetes" : "YARN") + " killed " + failure.who() + failure.inStage()
                        + " for using more " + (limit > 0 ? "" : "memory ") + "than " + failure.agree("its ", "their ")
                        + IncidentContext.sized(limit, (pod ? "pod" : "container") + failure.agree("", "s"))
                        + (limit > 0 ? "" : " allows") + (pod ? " (OOMKilled)" : ""));
        if (pod && failure.settings().enabled(Key.LOCAL_DIRS_IN_MEMORY)) {
            finding.detail("With " + failure.name(Key.LOCAL_DIRS_IN_MEMORY)
                            + " on, shuffle and spill files count as the pod's memory.")
                    .fix("Turn " + failure.name(Key.LOCAL_DIRS_IN_MEMORY)
                            + " off, so that shuffle and spill files go to disk.");
        }
        FailingOperation operation = FailingOperation.of(failure.incident);
        // Only Python's share of an operation lies outside the heap.
        if (operation != null
                && (operation.kind() == FailingOperation.Kind.PANDAS_GROUPS
                        || (operation.kind() == FailingOperation.Kind.TO_PANDAS && failure.incident.onDriver()))) {
            OperationRemedy.settles(failure, finding);
        }
        if (SkewedPartition.explains(failure, finding)) {
            return finding;
        }
        String room = "Memory outside the heap outgrew the "
                + (container.overhead() > 0 ? Units.bytes(container.overhead()) + " of " : "") + "overhead";
        long heap = failure.peak(MemoryPeaks::heap);
        finding.detail(
                heap > 0 && (double) heap < ROOMY_HEAP * (double) container.heap()
                        ? room + "; the heap's highest sample was "
                                + Units.percent((double) heap / (double) container.heap()) + " of "
                                + Units.bytes(container.heap()) + "."
                        : room + "; a larger heap would not help.");
        long python = failure.peak(MemoryPeaks::pythonResident);
        if (python > 0) {
            finding.detail("Python workers held " + Units.bytes(python) + ".").evidence("pythonResidentBytes", python);
        } else if (failure.platform().language() == Platform.Language.PYTHON && container.python() == 0) {
            finding.detail((failure.incident.onDriver() ? "The Python process has" : "Python workers have")
                    + " to fit in that overhead.");
        }
        long overhead = MemoryRemedies.largerOverhead(failure, Math.max(0, used - size));
        MemoryRemedies.raiseOverhead(
                failure,
                finding,
                overhead,
                (failure.incident.onDriver() ? "The driver was" : "Executors were")
                        + " killed for memory outside the heap; a kill shows only a lower bound.");
        return failure.incident.onDriver()
                ? finding
                : finding.fix(
                        "Run fewer cores per executor or more partitions if the kills go on, and look for native or Python memory that is never freed.");
    }

    private static FindingBuilder virtualKill(IncidentContext failure, long used, long size) {
        FindingBuilder finding = failure.finding("YARN killed " + failure.who() + failure.inStage()
                + " for exceeding the virtual memory limit" + (size > 0 ? " of " + Units.bytes(size) : ""));
        finding.detail("That is address space, not a shortage of RAM: a JVM reserves far more than it uses.");
        Container container = failure.container();
        // The limit is a fixed multiple of the container's size.
        double growth = size > 0 ? 1.25 * (double) used / (double) size - 1 : 0.5;
        long overhead =
                HeapSizes.roundUp((double) container.overhead() + Math.max(0.25, growth) * (double) container.total());
        MemoryRemedies.raiseOverhead(
                failure, finding, overhead, "YARN's virtual memory limit grows with the container.");
        return finding.fix(
                "Or have the cluster's administrator raise yarn.nodemanager.vmem-pmem-ratio or turn off yarn.nodemanager.vmem-check-enabled, which lifts that check for every application on the node.");
    }
}
