package io.sparktriage.internal.rule.failed.memory;

import io.sparktriage.internal.model.ClusterManager;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.MemoryPeaks;
import io.sparktriage.internal.model.Platform;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.failed.incident.IncidentCheck;
import io.sparktriage.internal.rule.failed.incident.IncidentContext;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.Severity;
import java.util.List;

/** SIGKILL with no stated cause. The code proves no more than that, so the likely senders are ranked by other evidence. */
public final class Exit137 extends IncidentCheck {
    /** A heap that runs out is sampled near its size, and some collectors keep a tenth in reserve. */
    private static final double FULL_HEAP = 0.9;
    /** The heap is only the likely cause, so the step is smaller than after an OutOfMemoryError that failed the job. */
    private static final double GROWTH = 1.5;

    public Exit137() {
        super(
                "exit-137",
                Chart.CONTAINER_MEMORY,
                "An executor exited with code 137 (SIGKILL) and the log gives no cause.",
                "The likely causes, ranked by the other evidence: skew, a full heap, Python workers, the host's memory. Settings only if it happened more than once.");
    }

    @Override
    protected FindingBuilder describe(IncidentContext failure) {
        FindingBuilder finding = failure.finding(
                failure.whoWas() + " killed by SIGKILL (exit code 137)" + failure.inStage() + ", with no cause stated");
        finding.evidence("exitCode", 137).atLeast(Severity.WARNING);
        if (failure.incident.onDriver()) {
            finding.executor(Executor.DRIVER);
        }
        if (!SkewedPartition.explains(failure, finding) && !blameHeap(failure, finding)) {
            blameHost(failure, finding);
        }
        return finding;
    }

    private static boolean blameHeap(IncidentContext failure, FindingBuilder finding) {
        long heap = failure.container().heap();
        long peak = failure.peak(MemoryPeaks::heap);
        boolean saturated = GcLogDetail.addIfSaturated(failure, finding);
        String options = failure.settings().javaOptions(failure.role);
        boolean emr =
                failure.platform().emr() && !failure.platform().manager().isManaged() && !failure.incident.onDriver();
        boolean killsItself = emr || (options.contains("OnOutOfMemoryError") && options.contains("kill -9"));
        // Used heap includes garbage, so a high sample counts only where a full heap is known to end in this signal.
        if (!saturated && !(killsItself && (peak == 0 || (double) peak >= FULL_HEAP * (double) heap))) {
            return false;
        }
        if (killsItself) {
            finding.detail("The heap likely ran out: " + (emr ? "EMR" : "-XX:OnOutOfMemoryError")
                    + " has the JVM kill itself with this signal on an OutOfMemoryError"
                    + (peak > 0 && heap > 0
                            ? ", and it was sampled at " + Units.percent((double) peak / (double) heap) + " of "
                                    + Units.bytes(heap) + "."
                            : "."));
        }
        if (saturated || failure.persistent()) {
            MemoryRemedies.raiseHeap(failure, finding, GROWTH, "The killed executors had likely run out of heap.");
        }
        finding.fix("Look for OutOfMemoryError in " + failure.whose()
                + " stdout; if it is not there, look for a memory kill in " + record(failure) + ".");
        return true;
    }

    private static void blameHost(IncidentContext failure, FindingBuilder finding) {
        long python = failure.peak(MemoryPeaks::pythonResident);
        boolean containers = failure.platform().manager().hasContainers();
        String user = python > 0
                ? "; Python workers held " + Units.bytes(python)
                : failure.platform().language() == Platform.Language.PYTHON
                        ? "; Python workers use memory outside the heap"
                        : "";
        finding.detail("The usual sender is the kernel's OOM killer, when the "
                + (containers ? "host or the container" : "host") + " runs out of memory" + user
                + ". A person or a node agent may also have sent it.");
        String look = failure.platform().manager().isManaged()
                ? "Look for a memory kill in " + record(failure) + "."
                : "Run dmesg on " + hosts(failure) + " and look for the OOM killer.";
        if (containers && failure.persistent()) {
            MemoryRemedies.raiseOverhead(
                    failure,
                    finding,
                    MemoryRemedies.largerOverhead(failure, 0),
                    "Repeated SIGKILLs likely come from memory used beyond the container's size.");
            finding.fix(look);
        } else {
            finding.fix(look + " If it is there, "
                    + (containers
                            ? "raise " + failure.name(failure.role.overhead()) + "."
                            : failure.platform().manager().sizesByNodeType()
                                    ? "choose a node type with more memory."
                                    : "leave more of the host's memory outside the heaps."));
        }
    }

    /** Returns where the user can see a kill for memory. */
    private static String record(IncidentContext failure) {
        return switch (failure.platform().manager()) {
            case EMR_SERVERLESS, GLUE -> "the job run's error message and its workers' memory metrics";
            case DATABRICKS -> "the cluster's event log and its memory metrics";
            default -> "dmesg on " + hosts(failure);
        };
    }

    private static String hosts(IncidentContext failure) {
        List<String> hosts = failure.incident.removals().stream()
                .map(removal -> removal.executor().host())
                .filter(host -> !host.isEmpty())
                .distinct()
                .toList();
        return hosts.isEmpty() || failure.platform().manager() == ClusterManager.KUBERNETES
                ? "the node"
                : Units.list("host", hosts);
    }
}
