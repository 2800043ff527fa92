package io.sparktriage.gc.internal.parse;

import io.sparktriage.gc.internal.log.Area;
import io.sparktriage.gc.internal.log.PauseRow;
import io.sparktriage.gc.internal.log.RunLog;
import io.sparktriage.gc.report.Collector;
import io.sparktriage.gc.report.PauseKind;

/** Reads what ZGC prints outside its pauses: whole cycles and stalled threads. */
final class ZgcCycles {
    private final PauseRow reading = new PauseRow();
    private long liveBytes;

    /**
     * Reads the live data that marking found. The size after a cycle also holds what was allocated meanwhile.
     *
     * <pre>GC(0)      Live:         -                 5M (9%)            5M (9%)</pre>
     */
    void live(Cursor line) {
        line.skipBlanks();
        line.accept('-');
        line.skipBlanks();
        liveBytes += Math.max(0, line.size());
    }

    /**
     * Reads the first or last line of a cycle.
     *
     * <pre>GC(3) Garbage Collection (Allocation Stall) 60M(94%)->36M(56%)</pre>
     */
    void cycle(Cursor line, RunLog run, double timeMs) {
        boolean wholeHeap = line.accept("Garbage Collection (") || line.accept("Major Collection (");
        if (wholeHeap || line.sees("Minor Collection (")) {
            run.proveCollector(Collector.ZGC);
        }
        if (!wholeHeap) {
            return;
        }
        reading.clear();
        if (line.skipPast(") ") && line.change()) {
            reading.set(Area.HEAP, line.before, liveBytes > 0 ? liveBytes : line.after, run.statedMaxHeapBytes);
            reading.kind = PauseKind.CYCLE_STEP;
            reading.startMs = timeMs;
            run.readings.add(reading);
        }
        liveBytes = 0;
    }

    /**
     * Reads one thread's wait for memory. The thread's name may hold parentheses.
     *
     * <pre>Allocation Stall (main) 9.882ms</pre>
     */
    static boolean stall(Cursor line, RunLog run) {
        while (line.skipPast(") ")) {
            double durationMs = line.decimal();
            if (!Double.isNaN(durationMs) && line.accept("ms")) {
                run.proveCollector(Collector.ZGC);
                run.allocationStalls++;
                run.allocationStallMs += durationMs;
                return true;
            }
        }
        return false;
    }
}
