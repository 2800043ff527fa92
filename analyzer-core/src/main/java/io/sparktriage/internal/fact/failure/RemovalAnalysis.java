package io.sparktriage.internal.fact.failure;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.heap.Jvm;
import io.sparktriage.internal.fact.heap.MatchedGcLogs;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.model.ClusterManager;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.LoggedError;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskFailure;
import io.sparktriage.internal.model.TextEvidence;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Fault;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out why each executor was removed. An exit code alone says little; what its tasks last threw says more. */
final class RemovalAnalysis {
    /** A JVM that has thrown OutOfMemoryError can thrash until the driver gives up on its heartbeats. */
    private static final long DYING_MS = 180_000;

    private static final long EXITING_MS = 30_000;

    /** Spark's exit code for an uncaught exception. */
    private static final int UNCAUGHT_EXIT = 50;

    /** The JVM's exit code under -XX:+ExitOnOutOfMemoryError. */
    private static final int OUT_OF_MEMORY_FLAG_EXIT = 3;

    private final Facts facts;
    private final Map<String, Failure> accounts = new HashMap<>();
    private final Map<String, Long> lossTimes = new HashMap<>();
    private final Map<String, Stage> lostStages = new HashMap<>();
    private final Map<String, TaskFailure> lastErrors = new HashMap<>();
    private final Map<Integer, Failure> memoryErrorsByStage = new HashMap<>();
    private final Map<String, LoggedError> fatalErrors = new HashMap<>();
    private final Set<String> followedByPartition = new HashSet<>();

    private RemovalAnalysis(Facts facts) {
        this.facts = facts;
    }

    /** Returns the removals by executor id, planned ones too. */
    static Map<String, ExecutorRemoval> of(Facts facts) {
        RemovalAnalysis evidence = new RemovalAnalysis(facts);
        facts.stages().forEach(evidence::gather);
        TextEvidence text = facts.application().text();
        text.of(LoggedError.Kind.FATAL).forEach(error -> evidence.fatalErrors.put(error.jvm(), error));
        text.of(LoggedError.Kind.CRASH).forEach(error -> evidence.fatalErrors.put(error.jvm(), error));
        evidence.fatalErrors.remove(Executor.DRIVER);
        Map<String, ExecutorRemoval> removals = new LinkedHashMap<>();
        for (Executor executor : facts.application().executors()) {
            Failure account = evidence.bestAccount(executor);
            long time =
                    Math.min(executor.removedTime(), evidence.lossTimes.getOrDefault(executor.id(), Long.MAX_VALUE));
            ExecutorRemoval removal = evidence.byOwnLog(executor, time, account);
            if (removal != null || account != null) {
                removals.put(
                        executor.id(),
                        removal != null ? removal : evidence.explain(executor, time, Objects.requireNonNull(account)));
            }
        }
        evidence.inferFromOtherLosses(removals);
        return removals;
    }

    /** An executor's own log says why it died, where the cluster manager saw only an exit code, or nothing yet. */
    private @Nullable ExecutorRemoval byOwnLog(Executor executor, long time, @Nullable Failure account) {
        LoggedError own = fatalErrors.get(executor.id());
        if (own == null) {
            return null;
        }
        boolean crashed = own.kind() == LoggedError.Kind.CRASH;
        Failure error = own.failure();
        if (account == null) {
            // Where its driver's log goes on without missing it, it lived, unless it died at the very end.
            boolean unnoticed = !facts.application().text().driverSeen()
                    && facts.application().text().alone();
            return (unnoticed || crashed || time - own.time() <= EXITING_MS) && (crashed || endsTheJvm(error))
                    ? new ExecutorRemoval(executor, Math.min(time, own.time()), error, 0, true)
                    : null;
        }
        boolean explains =
                account.fault().isVague() || account.fault() == Fault.HEAP || account.fault() == Fault.JVM_CRASH;
        return explains && (crashed || endsTheJvm(error))
                ? new ExecutorRemoval(executor, time, error, account.exitCode(), true)
                : null;
    }

    /** An executor that went the way of others, by their exit code or in their stage, most likely died of what they did. */
    private void inferFromOtherLosses(Map<String, ExecutorRemoval> removals) {
        Map<Integer, ExecutorRemoval> byExitCode = new HashMap<>();
        Map<Integer, ExecutorRemoval> byStage = new HashMap<>();
        for (ExecutorRemoval removal : removals.values()) {
            Stage stage = lostStages.get(removal.executor().id());
            if (removal.fault().mayBeMemory() && !removal.fault().isVague() && stage != null) {
                byExitCode.putIfAbsent(removal.exitCode(), removal);
                byStage.putIfAbsent(stage.id(), removal);
            }
        }
        byExitCode.remove(0);
        removals.replaceAll((id, removal) -> {
            Stage stage = lostStages.get(id);
            ExecutorRemoval like = stage == null || !removal.fault().isVague()
                    ? null
                    : byExitCode.getOrDefault(removal.exitCode(), byStage.get(stage.id()));
            return like == null
                    ? removal
                    : new ExecutorRemoval(removal.executor(), removal.time(), like.error(), removal.exitCode(), false);
        });
    }

    private void gather(Stage stage) {
        Map<Integer, String> terminatedBy = new HashMap<>();
        for (TaskFailure failure : stage.taskFailures()) {
            String executor = failure.executorId();
            if (failure.kind() == TaskFailure.Kind.EXECUTOR_LOST) {
                Failure error = account(executor, failure.error());
                lossTimes.merge(executor, failure.time(), Math::min);
                lostStages.put(executor, stage);
                if (error.fault() == Fault.SIGTERM && failure.row() >= 0) {
                    String earlier = terminatedBy.put(stage.tasks().partition(failure.row()), executor);
                    if (earlier != null && !earlier.equals(executor)) {
                        followedByPartition.add(earlier);
                        followedByPartition.add(executor);
                    }
                }
            } else if (failure.kind() == TaskFailure.Kind.EXCEPTION) {
                Failure error = failure.error();
                if (error.fault().isOutOfMemoryError()) {
                    memoryErrorsByStage.putIfAbsent(stage.id(), error);
                }
                if (endsTheJvm(error)
                        || error.fault() == Fault.DISK_FULL
                        || failure.className().endsWith("Error")) {
                    lastErrors.merge(executor, failure, this::moreTelling);
                }
            }
        }
    }

    /** Before 2.3, running out of execution memory was a plain OutOfMemoryError too. */
    private static boolean endsTheJvm(Failure error) {
        return error.fault().isOutOfMemoryError()
                || (error.fault() == Fault.EXECUTION_MEMORY && error.type().equals("OutOfMemoryError"));
    }

    /** Prefers the later error, unless it is only the JVM coming apart after running out of memory. */
    private TaskFailure moreTelling(TaskFailure one, TaskFailure other) {
        TaskFailure earlier = one.time() <= other.time() ? one : other;
        TaskFailure later = one.time() <= other.time() ? other : one;
        boolean aftermath =
                endsTheJvm(earlier.error()) && !endsTheJvm(later.error()) && later.time() - earlier.time() <= DYING_MS;
        return aftermath ? earlier : later;
    }

    private @Nullable Failure bestAccount(Executor executor) {
        List<Failure> reasons = executor.removalReasons().stream()
                .map(reason -> account(executor.id(), reason))
                .toList();
        Failure best = accounts.get(executor.id());
        // Once the driver has asked for a removal, the signal or the deleted pod that follows only carries it out.
        boolean carriedOut = best != null
                && !reasons.isEmpty()
                && reasons.get(0).fault() == Fault.RELEASED
                && (best.fault() == Fault.POD_DELETED || (best.fault().isVague() && best.fault() != Fault.HEARTBEAT));
        return carriedOut ? reasons.get(0) : best;
    }

    private Failure account(String executor, Failure reason) {
        boolean exitsOnError = reason.fault() == Fault.EXITED
                && reason.exitCode() == OUT_OF_MEMORY_FLAG_EXIT
                && facts.settings().javaOptions(Role.EXECUTOR).contains("-XX:+ExitOnOutOfMemoryError");
        Failure error = exitsOnError ? reason.as(Fault.HEAP) : reason;
        accounts.merge(
                executor,
                error,
                (one, other) -> other.fault().precision() > one.fault().precision() ? other : one);
        return error;
    }

    private ExecutorRemoval explain(Executor executor, long time, Failure account) {
        int exitCode = account.exitCode();
        boolean bareExit = account.fault() == Fault.HEAP && account.type().isEmpty();
        if (!account.fault().isVague() && !bareExit) {
            return new ExecutorRemoval(executor, time, account, exitCode, true);
        }
        TaskFailure last = lastErrors.get(executor.id());
        if (last != null && time - last.time() <= DYING_MS) {
            Failure error = last.error();
            // Spark ends an executor on any fatal Error, such as a stack overflow, with its code for an uncaught
            // exception.
            boolean uncaught = exitCode == UNCAUGHT_EXIT && time - last.time() <= EXITING_MS;
            if (endsTheJvm(error) || uncaught || (error.fault() == Fault.DISK_FULL && !bareExit)) {
                return new ExecutorRemoval(executor, time, error, exitCode, endsTheJvm(error) || uncaught);
            }
        }
        // A dying JVM often cannot report its error, but another executor in the same stage could.
        Stage stage = lostStages.get(executor.id());
        Failure sibling = stage == null ? null : memoryErrorsByStage.get(stage.id());
        if (sibling != null) {
            return new ExecutorRemoval(executor, time, sibling, exitCode, bareExit);
        }
        Optional<Jvm> jvm = MatchedGcLogs.of(facts).find(executor.id());
        boolean banner = jvm.filter(Jvm::ranOutOfHeap).isPresent();
        // On YARN, Spark has the JVM send itself SIGTERM on OutOfMemoryError. No one else aims at one partition twice.
        boolean selfTerminated = account.fault() == Fault.SIGTERM
                && (jvm.filter(Jvm::saturatedNearEnd).isPresent()
                        || (facts.platform().manager() == ClusterManager.YARN
                                && followedByPartition.contains(executor.id())));
        if (banner || selfTerminated) {
            return new ExecutorRemoval(executor, time, account.as(Fault.HEAP), exitCode, banner || bareExit);
        }
        return new ExecutorRemoval(executor, time, account, exitCode, true);
    }
}
