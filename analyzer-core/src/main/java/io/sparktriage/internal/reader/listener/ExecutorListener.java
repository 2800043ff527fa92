package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.MemoryPeaks;
import io.sparktriage.internal.model.ResourceProfile;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.event.Fields;
import io.sparktriage.internal.reader.event.TaskInfo;
import io.sparktriage.internal.text.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The application's executors and what they were asked to be. */
public final class ExecutorListener {
    private static final String CONTAINER = "container_";
    private static final int MOST_REASONS = 8;

    private final TextPool texts;
    private final Map<String, ExecutorState> byId = new HashMap<>();
    private final List<ExecutorState> listed = new ArrayList<>();
    private final Map<Integer, ResourceProfile> profiles = new TreeMap<>();

    ExecutorListener(TextPool texts) {
        this.texts = texts;
    }

    ExecutorState get(String id) {
        ExecutorState executor = byId.get(id);
        if (executor == null) {
            // Before Spark 1.4 the driver is "<driver>", and in local mode its tasks say "localhost".
            executor = id.equals("<driver>") || id.equals("localhost")
                    ? get(Executor.DRIVER)
                    : new ExecutorState(texts.clean(id));
            byId.put(id, executor);
        }
        return executor;
    }

    ExecutorState ofTask(TaskInfo task, long launchTime) {
        ExecutorState executor = list(task.executorId(), launchTime);
        if (executor.host.isEmpty()) {
            executor.host = texts.clean(task.host());
        }
        return executor;
    }

    void added(Fields event, long now) {
        String id = event.text("Executor ID");
        String logUrl = event.text("Executor Info/Log Urls/stdout");
        String containerId = event.text("Executor Info/Attributes/CONTAINER_ID");
        added(
                id,
                event.text("Executor Info/Host"),
                event.count("Executor Info/Total Cores"),
                containerId.isEmpty() ? containerIn(logUrl) : containerId,
                now);
        get(id).resourceProfileId = event.count("Executor Info/Resource Profile Id");
        get(id).logUrl = texts.clean(logUrl, TextPool.LONG);
    }

    public void added(String id, String host, int cores, String containerId, long now) {
        ExecutorState executor = list(id, now);
        executor.host = texts.clean(host);
        executor.cores = cores;
        executor.containerId = texts.clean(containerId);
    }

    public void removed(String id, String reason, long now) {
        ExecutorState executor = list(id, now);
        if (executor.removalReasons.isEmpty()) {
            executor.removedTime = now;
        }
        if (executor.removalReasons.size() < MOST_REASONS) {
            executor.removalReasons.add(texts.exit(reason));
        }
    }

    void blockManagerAdded(Fields event) {
        long onHeap = event.amount("Maximum Onheap Memory");
        blockManagerAdded(
                event.text("Block Manager ID/Executor ID"),
                event.text("Block Manager ID/Host"),
                onHeap > 0 ? onHeap : event.amount("Maximum Memory"));
    }

    public void blockManagerAdded(String id, String host, long storageBytes) {
        ExecutorState executor = get(id);
        executor.storageMemoryBytes = storageBytes;
        if (executor.host.isEmpty()) {
            executor.host = texts.clean(host);
        }
    }

    void profileAdded(Fields event) {
        int id = event.count("Resource Profile Id");
        profiles.put(
                id,
                new ResourceProfile(
                        id,
                        requested(event, "cores"),
                        requested(event, "memory") * Units.MIB,
                        requested(event, "memoryOverhead") * Units.MIB,
                        requested(event, "offHeap") * Units.MIB,
                        requested(event, "pyspark.memory") * Units.MIB));
    }

    List<Executor> build(long applicationEnd) {
        List<Executor> executors = new ArrayList<>();
        for (ExecutorState executor : listed) {
            executors.add(executor.build(applicationEnd));
        }
        return List.copyOf(executors);
    }

    long driverStorageBytes() {
        return get(Executor.DRIVER).storageMemoryBytes;
    }

    MemoryPeaks driverMemory() {
        return get(Executor.DRIVER).memory.peaks();
    }

    Map<Integer, ResourceProfile> profiles() {
        return Collections.unmodifiableMap(profiles);
    }

    private ExecutorState list(String id, long time) {
        ExecutorState executor = get(id);
        if (executor.index < 0) {
            executor.index = listed.size();
            executor.addedTime = time;
            listed.add(executor);
        }
        return executor;
    }

    private static int requested(Fields event, String resource) {
        return event.count("Executor Resource Requests/" + resource + "/Amount");
    }

    // http://node7:8042/node/containerlogs/container_1516285256255_0012_01_000002/etl/stdout?start=-4096
    private static String containerIn(String logUrl) {
        int start = logUrl.indexOf(CONTAINER);
        int end = logUrl.indexOf('/', start);
        return start < 0 || end < 0 ? "" : logUrl.substring(start, end);
    }
}
