package io.sparktriage.internal.fact.settings;

import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.Platform;
import io.sparktriage.internal.text.Units;
import java.util.Map;

/** The heaps that the JVMs had. A block manager's size shows its JVM's heap where the settings do not. */
public final class HeapSizes {
    /** What Spark sets aside before it applies {@code spark.memory.fraction}. */
    public static final long RESERVED_BYTES = 300 * Units.MIB;

    /** A block manager shows its heap only roughly. */
    private static final long STEP = 64 * Units.MIB;

    private HeapSizes() {}

    /** Returns the heap by its key; 0 if unknown. */
    static Map<Key, Long> of(Application application, Settings settings) {
        long executorStorage = application.executors().stream()
                .filter(executor -> executor.resourceProfileId() <= 0 && !executor.isDriver())
                .mapToLong(Executor::storageMemoryBytes)
                .max()
                .orElse(0);
        return Map.of(
                Key.EXECUTOR_MEMORY, heap(Key.EXECUTOR_MEMORY, settings, executorStorage),
                Key.DRIVER_MEMORY,
                        heap(
                                Key.DRIVER_MEMORY,
                                settings,
                                application.environment().driverStorageBytes()));
    }

    /** Returns the heap in which Spark's unified memory has this size. */
    public static long holding(long unifiedBytes, Settings settings) {
        long fraction = settings.amount(Key.MEMORY_FRACTION);
        return fraction <= 0 || unifiedBytes <= 0
                ? 0
                : RESERVED_BYTES + (long) (1000.0 * (double) unifiedBytes / (double) fraction);
    }

    /** Rounds an amount of memory up to a size that a person would set. No step adds more than a quarter to 512 MiB or more. */
    public static long roundUp(double bytes) {
        long step = bytes > 8 * Units.GIB ? Units.GIB : bytes > 2 * Units.GIB ? 512 * Units.MIB : 128 * Units.MIB;
        return (long) Math.ceil(bytes / (double) step) * step;
    }

    private static long heap(Key key, Settings settings, long storageBytes) {
        Platform platform = settings.platform();
        boolean unified = platform.atLeast(1, 6)
                && !"true".equals(settings.explicit("spark.memory.useLegacyMode"))
                && settings.explicit("spark.testing.memory") == null;
        long measured = unified ? Math.round((double) holding(storageBytes, settings) / (double) STEP) * STEP : 0;
        boolean set = settings.explicit(key) != null;
        if (!settings.isKnown(key) || (!set && platform.manager().sizesByNodeType())) {
            return measured;
        }
        long stated = settings.stated(key);
        // A JVM that other code started, or that was running when the job set the key, has a size of its own.
        boolean binding = set && (key == Key.EXECUTOR_MEMORY || platform.clusterMode());
        // Some collectors report the heap less a survivor space.
        boolean agrees = 4 * measured >= 3 * stated && 4 * measured <= 5 * stated;
        return binding || agrees || measured == 0 ? stated : measured;
    }
}
