package io.sparktriage.internal.report;

import io.sparktriage.gc.report.GcRun;
import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.heap.Jvm;
import io.sparktriage.internal.fact.heap.MatchedGcLogs;
import io.sparktriage.internal.fact.settings.Container;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.MemoryPeaks;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.Evidence;
import io.sparktriage.report.Finding;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What the JVMs that a finding concerns were given, and what they were seen to use. */
public final class JvmMemory {
    private static final int MOST_EXECUTORS = 4;

    private final Facts facts;
    private final Finding finding;
    private final Role role;

    /** The parts of a container in bytes, as the settings ask for them. */
    public record Sizes(long heap, long overhead, long offHeap, long python) {}

    /** A JVM's GC log, with a name for the JVM such as {@code executor 3}. */
    public record GcLog(String jvm, GcRun run) {}

    JvmMemory(Facts facts, Finding finding) {
        this.facts = facts;
        this.finding = finding;
        this.role = finding.executorIds().contains(Executor.DRIVER) ? Role.DRIVER : Role.runningTasks(facts.platform());
    }

    /** Returns {@code driver} or {@code executor}. */
    public String role() {
        return role.label();
    }

    public Sizes askedFor() {
        Container container = facts.container(role);
        return new Sizes(container.heap(), container.overhead(), container.offHeap(), container.python());
    }

    /** Returns the container's limit as the cluster manager reported it, or else as the settings give it. */
    public long limitBytes() {
        return evidence("limitBytes") > 0
                ? evidence("limitBytes")
                : facts.container(role).total();
    }

    /** Returns what the cluster manager saw in use when it killed the container; 0 if it did not say. */
    public long bytesWhenKilled() {
        return evidence("usedBytes");
    }

    /** Returns the highest samples of the driver, or of the few executors with the fullest heaps, by a name for each. */
    public Map<String, MemoryPeaks> peaks() {
        if (role == Role.DRIVER) {
            return Map.of("the driver", facts.application().driverMemory());
        }
        Set<String> named = new HashSet<>(finding.executorIds());
        Map<String, MemoryPeaks> peaks = new LinkedHashMap<>();
        facts.application().executors().stream()
                .filter(executor -> named.isEmpty() || named.contains(executor.id()))
                .sorted(Comparator.comparingLong(
                                (Executor executor) -> executor.memory().heap())
                        .reversed())
                .limit(MOST_EXECUTORS)
                .forEach(executor -> peaks.put("executor " + Units.shorten(executor.id(), 12), executor.memory()));
        return peaks;
    }

    /** Returns the GC log that the finding cites as its evidence, if that has a pause to draw. */
    public Optional<GcLog> citedGcLog() {
        if (!(finding.evidence().get("gcLog") instanceof Evidence.Text file)) {
            return Optional.empty();
        }
        return firstWithPauses(MatchedGcLogs.of(facts).all().stream()
                .filter(jvm -> jvm.run().files().get(0).equals(file.value())));
    }

    /** Returns the GC log of a JVM that the finding blames, if one was given and has a pause to draw. */
    public Optional<GcLog> blamedGcLog() {
        // The driver's finding also names the executors whose tasks failed with it. Their heaps prove nothing.
        List<String> blamed =
                finding.executorIds().contains(Executor.DRIVER) ? List.of(Executor.DRIVER) : finding.executorIds();
        return firstWithPauses(blamed.stream().flatMap(id -> MatchedGcLogs.of(facts).find(id).stream()));
    }

    private static Optional<GcLog> firstWithPauses(Stream<Jvm> jvms) {
        return jvms.filter(jvm -> jvm.run().pauseCount() > 0).findFirst().map(jvm -> new GcLog(jvm.label(), jvm.run()));
    }

    private long evidence(String name) {
        return finding.evidence().get(name) instanceof Evidence.Whole whole ? whole.value() : 0;
    }
}
