package io.sparktriage.internal.reader.textlog.jvm;

import io.sparktriage.internal.model.Executor;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The executors that the log of a driver or an application master mentions. */
public final class LoggedExecutors {
    private static final int MOST = 5000;
    private final Map<Integer, LoggedExecutor> byId = new LinkedHashMap<>(0);

    /** The ends of containers, whose executors may be named only in another log. */
    private final Map<String, LoggedExecutor> byContainer = new LinkedHashMap<>(0);

    private String lastContainer = "";

    public static String name(int id) {
        return id == JvmLog.DRIVER ? Executor.DRIVER : id == JvmLog.UNKNOWN ? "(id unknown)" : Integer.toString(id);
    }

    public LoggedExecutor get(int id, long time) {
        LoggedExecutor executor = byId.get(id);
        if (executor == null) {
            int kept = byId.size() < MOST ? id : JvmLog.UNKNOWN;
            executor = byId.computeIfAbsent(kept, unused -> new LoggedExecutor(kept, time));
        }
        return executor;
    }

    /** Notes the container that the next message, which names none, is about. */
    public void completed(String container) {
        lastContainer = container;
    }

    public void containerEnded(String container, FailureMessage reason) {
        String named = container.isEmpty() ? lastContainer : container;
        if (!named.isEmpty() && byContainer.size() < MOST) {
            byContainer
                    .computeIfAbsent(named, unused -> new LoggedExecutor(JvmLog.UNKNOWN, reason.time()))
                    .remove(reason);
        }
    }

    /** Adds what another JVM's log says of the executors. */
    public void addAll(LoggedExecutors other) {
        for (LoggedExecutor theirs : other.byId.values()) {
            LoggedExecutor ours = get(theirs.id, theirs.addedTime);
            ours.host = ours.host.isEmpty() ? theirs.host : ours.host;
            ours.container = ours.container.isEmpty() ? theirs.container : ours.container;
            ours.storage = Math.max(ours.storage, theirs.storage);
            theirs.removals.forEach(ours::remove);
        }
        byContainer.putAll(other.byContainer);
    }

    /** Returns the executors, each with its container's end where the driver gave no reason of its own. */
    public List<LoggedExecutor> settle() {
        for (LoggedExecutor executor : byId.values()) {
            LoggedExecutor ended = byContainer.get(executor.container);
            if (ended != null) {
                ended.removals.forEach(executor::remove);
            }
            executor.removals.sort(Comparator.comparingLong(FailureMessage::time));
        }
        return List.copyOf(byId.values());
    }

    /** Returns an executor's storage memory in MiB, or 0. */
    public double storage() {
        return byId.values().stream()
                .filter(executor -> executor.id >= 0)
                .mapToDouble(executor -> executor.storage)
                .max()
                .orElse(0);
    }
}
