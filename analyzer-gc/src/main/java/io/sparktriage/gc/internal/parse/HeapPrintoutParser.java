package io.sparktriage.gc.internal.parse;

import io.sparktriage.gc.internal.log.Area;
import io.sparktriage.gc.internal.log.PauseRow;
import io.sparktriage.gc.internal.log.RunLog;
import io.sparktriage.gc.report.Collector;
import io.sparktriage.gc.report.PauseKind;

/**
 * Reads the heap as {@code PrintHeapAtGC}, {@code gc+heap=debug} and an exiting JVM print it. A printout after a
 * collection completes that pause's sizes; pasted alone, it is all the evidence there is.
 *
 * <pre>
 * Heap after GC invocations=1 (full 0):
 *  PSYoungGen      total 76288K, used 10720K [0x000000076ab00000, ...)
 *   eden space 65536K, 0% used [0x000000076ab00000, ...)
 *  ParOldGen       total 175104K, used 46525K [0x00000006c0000000, ...)
 * </pre>
 */
final class HeapPrintoutParser {
    private static final String[] AFTER = {"Heap after GC", "Heap After GC", "Heap after gc"};
    private static final String[] OTHER = {"Heap before GC", "Heap Before GC", "Heap before gc"};

    private final RunSplitter runs;
    private final PauseRow printed = new PauseRow();
    private final PauseRow pause = new PauseRow();
    private RunLog run;
    private boolean afterCollection;
    private boolean afterFullCollection;
    private long fullCollections;
    private int pausesAtLastPrintout;

    HeapPrintoutParser(RunSplitter runs) {
        this.runs = runs;
        run = runs.run();
    }

    /** Returns whether the line belongs to a printout. */
    boolean read(Cursor line) {
        return switch (line.peek()) {
            case '{', 'H' -> heading(line);
            case 'P' ->
                total(line, "PSYoungGen", Area.YOUNG, Collector.PARALLEL)
                        || total(line, "ParOldGen", Area.OLD, Collector.PARALLEL)
                        || total(line, "PSOldGen", Area.OLD, Collector.PARALLEL);
            case 'p' -> total(line, "par new generation", Area.YOUNG, Collector.UNKNOWN);
            case 'd' -> total(line, "def new generation", Area.YOUNG, Collector.UNKNOWN);
            case 'D' -> total(line, "DefNew", Area.YOUNG, Collector.UNKNOWN);
            case 't' -> total(line, "tenured generation", Area.OLD, Collector.SERIAL);
            case 'T' -> total(line, "Tenured", Area.OLD, Collector.SERIAL);
            case 'c' -> total(line, "concurrent mark-sweep generation", Area.OLD, Collector.CMS);
            case 'g' -> total(line, "garbage-first heap", Area.HEAP, Collector.G1);
            case 'e' -> space(line, "eden space", Area.EDEN);
            case 'o' -> space(line, "object space", Area.OLD);
            case 'r' -> regionSize(line);
            default -> false;
        };
    }

    private boolean heading(Cursor line) {
        int from = line.position;
        line.accept('{');
        boolean after = line.seesAny(AFTER);
        if (!after && !line.seesAny(OTHER) && !(line.accept("Heap") && line.atEnd())) {
            line.position = from;
            return false;
        }
        finish();
        if (run != runs.run()) {
            run = runs.run();
            fullCollections = 0;
            pausesAtLastPrintout = 0;
        }
        afterCollection = after;
        if (after) {
            long count = line.skipPast("(full ") ? line.integer() : -1;
            afterFullCollection = count < 0 || count != fullCollections;
            fullCollections = count;
        }
        return true;
    }

    private boolean total(Cursor line, String name, Area area, Collector collector) {
        int from = line.position;
        if (line.accept(name)) {
            line.skipBlanks();
            if (line.accept("total")) {
                line.skipBlanks();
                // JDK 25's G1: total reserved 1048576K, committed 1048576K, used 917227K
                line.accept("reserved ");
                long capacity = line.size();
                if (capacity > 0 && line.skipPast("used")) {
                    line.skipBlanks();
                    printed.set(area, PauseRow.UNKNOWN, line.size(), capacity);
                    runs.run().proveCollector(collector);
                    return true;
                }
            }
        }
        line.position = from;
        return false;
    }

    private boolean space(Cursor line, String name, Area area) {
        if (!line.accept(name)) {
            return false;
        }
        line.skipBlanks();
        long capacity = line.size();
        line.accept(',');
        line.skipBlanks();
        long percent = line.integer();
        if (capacity > 0 && percent >= 0 && percent <= 100 && !printed.has(area)) {
            printed.set(area, PauseRow.UNKNOWN, capacity * percent / 100, capacity);
        }
        return true;
    }

    private boolean regionSize(Cursor line) {
        boolean found = line.accept("region size ");
        if (found) {
            runs.run().regionBytes = Math.max(0, line.size());
        }
        return found;
    }

    /** Ends the printout being read, if any. Call it before a pause is added and at the end of the log. */
    void finish() {
        if (afterCollection) {
            printed.deriveMissingArea();
            int pauses = run.pauses.size();
            if (pauses > pausesAtLastPrintout && !run.unified) {
                completePause(pauses - 1);
            } else if (pauses == 0 && afterFullCollection && printed.has(Area.HEAP)) {
                printed.kind = PauseKind.FULL;
                run.readings.add(printed);
            }
            pausesAtLastPrintout = pauses;
            afterCollection = false;
        }
        printed.clear();
    }

    private void completePause(int index) {
        run.pauses.read(index, pause);
        for (Area area : Area.values()) {
            if (!pause.has(area)) {
                pause.set(area, PauseRow.UNKNOWN, printed.after(area), printed.capacity(area));
            }
        }
        run.pauses.write(index, pause);
    }
}
