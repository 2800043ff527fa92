package io.sparktriage.gc.internal.parse;

import io.sparktriage.gc.internal.log.Area;
import io.sparktriage.gc.internal.log.PauseRow;
import io.sparktriage.gc.internal.log.RunLog;

/**
 * Turns the region counts of one unified G1 pause into sizes.
 *
 * <pre>GC(0) Eden regions: 24->0(32)</pre>
 */
final class G1Regions {
    private static final long MOST_REGIONS = 1 << 24;

    private boolean seen;
    private long youngBefore;
    private long youngAfter;
    private long youngTarget;
    private long oldBefore;
    private long oldAfter;
    private long humongousBefore;

    void clear() {
        seen = false;
        youngBefore = 0;
        youngAfter = 0;
        youngTarget = 0;
        oldBefore = 0;
        oldAfter = 0;
        humongousBefore = 0;
    }

    /** Returns whether the line gives a region count. */
    boolean read(Cursor line) {
        boolean young = line.accept("Eden regions: ") || line.accept("Survivor regions: ");
        boolean humongous = !young && line.accept("Humongous regions: ");
        if (!young && !humongous && !line.accept("Old regions: ") && !line.accept("Archive regions: ")) {
            return false;
        }
        long before = count(line);
        long after = line.accept("->") ? count(line) : 0;
        if (young) {
            youngBefore += before;
            youngAfter += after;
            youngTarget += line.accept('(') ? count(line) : 0;
        } else {
            oldBefore += before;
            oldAfter += after;
        }
        humongousBefore = humongous ? before : humongousBefore;
        seen = true;
        return true;
    }

    private static long count(Cursor line) {
        return Math.max(0, Math.min(MOST_REGIONS, line.integer()));
    }

    void fill(PauseRow row, RunLog run) {
        if (!seen || youngBefore + oldBefore == 0) {
            return;
        }
        if (run.regionBytes == 0 && row.has(Area.HEAP)) {
            // The header was rotated away. The size is a power of two, and regions in use are more than half full.
            long average = row.before(Area.HEAP) / (youngBefore + oldBefore);
            run.regionBytes = Math.max(1 << 20, Long.highestOneBit(average * 19 / 10));
        }
        long region = Math.min(1L << 30, run.regionBytes);
        if (region > 0) {
            long youngCapacity = youngTarget * region;
            long heap = row.capacity(Area.HEAP);
            row.set(Area.YOUNG, youngBefore * region, youngAfter * region, youngCapacity);
            row.set(Area.OLD, oldBefore * region, oldAfter * region, Math.max(PauseRow.UNKNOWN, heap - youngCapacity));
            run.peakHumongousBytes = Math.max(run.peakHumongousBytes, humongousBefore * region);
        }
    }
}
