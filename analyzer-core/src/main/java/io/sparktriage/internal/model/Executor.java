package io.sparktriage.internal.model;

import io.sparktriage.internal.model.failure.Failure;
import java.util.List;

/**
 * An executor's life. The driver is one only where it runs tasks (local mode).
 *
 * @param cores 0 if it was never added and only its tasks or its removal are in the log
 * @param addedTime its first task's launch if it was never added
 * @param removedTime of its first removal; the application's end if it was not removed
 * @param removalReasons each distinct reason, in order; empty if it was not removed
 * @param storageMemoryBytes the block manager's on-heap maximum, which is the unified memory region; 0 if unknown
 * @param containerId YARN's, from its attributes or its log URL; empty if unknown
 * @param logUrl of its stdout; empty if unknown
 */
public record Executor(
        String id,
        String host,
        int cores,
        int resourceProfileId,
        long addedTime,
        long removedTime,
        List<Failure> removalReasons,
        long storageMemoryBytes,
        String containerId,
        String logUrl,
        MemoryPeaks memory) {
    /** The executor id that Spark gives the driver. */
    public static final String DRIVER = "driver";

    public boolean isDriver() {
        return id.equals(DRIVER);
    }

    public boolean removed() {
        return !removalReasons.isEmpty();
    }

    /** Returns it in an application that ended later than its log's last event. */
    Executor withApplicationEnd(long time) {
        return removed()
                ? this
                : new Executor(
                        id,
                        host,
                        cores,
                        resourceProfileId,
                        addedTime,
                        Math.max(removedTime, time),
                        removalReasons,
                        storageMemoryBytes,
                        containerId,
                        logUrl,
                        memory);
    }
}
