package io.sparktriage.gc.internal.parse;

import io.sparktriage.gc.internal.log.Area;
import io.sparktriage.gc.internal.log.Distress;
import io.sparktriage.gc.internal.log.PauseRow;
import io.sparktriage.gc.internal.log.PauseTable;
import io.sparktriage.gc.internal.log.RunLog;
import io.sparktriage.gc.report.Collector;
import io.sparktriage.gc.report.PauseKind;

/** Reads the lines of JDK 9 and later. A pause's sizes come on lines of their own, before the line that ends it. */
final class UnifiedParser {
    private static final long NO_ID = -1;
    private static final String[] OPENING_PAUSES = {"Pause Young", "Pause Full", "Pause Init Mark", "Pause Mark Start"};

    private final RunSplitter runs;
    private final DamagedLines damage;
    private final HeaderParser headers;
    private final HeapPrintoutParser printouts;
    private final Decorators decorators = new Decorators();
    private final G1Regions regions = new G1Regions();
    private final ZgcCycles zgc = new ZgcCycles();
    private final PauseRow row = new PauseRow();

    // Most of a detailed log gives the times of a pause's phases, at two levels. No rule uses them,
    // and a line that starts like the last of its level tells no new time or id either.
    private final LineStart infoPhase = new LineStart();
    private final LineStart debugPhase = new LineStart();

    private RunLog run;
    private double timeMs;
    private long lastPauseId = NO_ID;

    /** The outermost pause that has begun and not ended. */
    private long openId = NO_ID;

    private PauseKind openKind = PauseKind.YOUNG;
    private long openLine;
    private int pausesBeforeOpen;

    UnifiedParser(RunSplitter runs, DamagedLines damage, HeaderParser headers, HeapPrintoutParser printouts) {
        this.runs = runs;
        this.damage = damage;
        this.headers = headers;
        this.printouts = printouts;
        run = runs.run();
    }

    /** Returns whether the line was a unified one. If not, the cursor is where it was. */
    boolean read(Cursor line) {
        int from = line.position;
        if (debugPhase.skip(line) || infoPhase.skip(line)) {
            return true;
        }
        boolean decorated = decorators.read(line);
        if (!decorators.phasesTag) {
            debugPhase.forget();
            infoPhase.forget();
        }
        if (seesCollection(line) || (!decorated && skipToUndecoratedPause(line))) {
            collectionLine(line, from);
            return true;
        }
        if (decorated || line.sees("Using ") || line.sees("Heap ") || line.sees("Allocation Stall (")) {
            int message = line.position;
            headers.unified(line, decorators.stamp);
            line.position = message;
            if (decorators.gcTag || line.sees("Allocation Stall (") || (decorated && runs.run().unified)) {
                otherLine(line);
                return true;
            }
        }
        line.position = from;
        return false;
    }

    /** Nearly every line is asked, so it compares no string. */
    private static boolean seesCollection(Cursor line) {
        return line.peek() == 'G' && line.at(line.position + 1) == 'C' && line.at(line.position + 2) == '(';
    }

    private static boolean skipToUndecoratedPause(Cursor line) {
        int index = line.find(") Pause ");
        if (index < 0) {
            return false;
        }
        do {
            index--;
        } while (line.isDigitAt(index));
        boolean found = line.hasAt(index - 2, "GC(");
        line.position = found ? index - 2 : line.position;
        return found;
    }

    private void otherLine(Cursor line) {
        line.skipBlanks();
        // Without a gc tag the line may be the application's, with a clock of its own.
        boolean stall = line.sees("Allocation Stall (");
        if (decorators.gcTag || stall || line.sees("Heap") || line.sees("Safepoint \"")) {
            advance();
        }
        if (!stall) {
            printouts.read(line);
        } else if (!ZgcCycles.stall(line, run)) {
            damage.notUnderstood();
        }
    }

    private void collectionLine(Cursor line, int from) {
        line.position += "GC(".length();
        long id = line.integer();
        if (id < 0 || !line.accept(')')) {
            if (decorators.gcTag || !Double.isNaN(decorators.stamp.timeMs())) {
                damage.notUnderstood();
            }
            return;
        }
        line.accept(' ');
        boolean generational = line.at(line.position + 1) == ':';
        boolean minorCycle = generational && line.accept("y: ");
        if (generational && !minorCycle && !line.accept("Y: ")) {
            line.accept("O: ");
        }
        if (isAnotherJvm(line, id)) {
            runs.split();
        }
        advance();
        run.pid = decorators.processId;
        run.firstGcId = run.firstGcId < 0 ? id : run.firstGcId;
        run.lastGcId = Math.max(run.lastGcId, id);
        if (line.peek() == 'P' && line.accept("Pause ")) {
            pause(line, id);
        } else if (!line.accept(' ')) {
            detail(line, id);
        } else if (decorators.phasesTag) {
            (decorators.belowInfoLevel ? debugPhase : infoPhase).remember(line, from);
        } else {
            indentedLine(line, minorCycle);
        }
    }

    private void indentedLine(Cursor line, boolean minorCycle) {
        line.skipBlanks();
        if (!minorCycle && line.peek() == 'L' && line.accept("Live:")) {
            zgc.live(line);
        } else {
            printouts.read(line);
        }
    }

    private boolean isAnotherJvm(Cursor line, long id) {
        RunLog current = runs.run();
        // GC(0) may end after GC(1), which was nested in it.
        boolean startsOver = id == 0 && current.lastGcId > 1 && line.seesAny(OPENING_PAUSES);
        return startsOver || (current.pid != 0 && decorators.processId != 0 && current.pid != decorators.processId);
    }

    private void advance() {
        timeMs = runs.advance(decorators.stamp);
        if (run != runs.run()) {
            finish();
            run = runs.run();
            lastPauseId = NO_ID;
            clearPause();
        }
        run.unified = true;
    }

    private void detail(Cursor line, long id) {
        switch (line.peek()) {
            case 'G' -> zgc.cycle(line, run, timeMs);
            case 'U' -> cpuTime(line, id);
            case 'E', 'S', 'O', 'A', 'H' -> {
                if (regions.read(line)) {
                    run.proveCollector(Collector.G1);
                } else {
                    printouts.read(line);
                }
            }
            case 'P', 'D', 'T', 'C', 'M' -> {
                if (line.sees("To-space exhausted")) {
                    row.distress = Distress.EVACUATION_FAILURE;
                } else if (line.sees("Promotion failed")) {
                    row.distress = Distress.PROMOTION_FAILURE;
                } else if (line.sees("Major ") || line.sees("Minor ")) {
                    zgc.cycle(line, run, timeMs);
                } else if (line.accept("Max Capacity: ")) {
                    run.statedMaxHeapBytes = Math.max(run.statedMaxHeapBytes, line.size());
                } else if (!printouts.read(line)) {
                    generation(line);
                }
            }
            default -> printouts.read(line);
        }
    }

    /** {@code PSYoungGen: 97097K(113152K)->15846K(113152K) Eden: 97097K(97280K)->0K(97280K) From: ...} */
    private void generation(Cursor line) {
        Area area = Markers.generation(line, run);
        if (area != null && line.accept(':') && line.change(row, area) && line.accept(" Eden:")) {
            line.change(row, Area.EDEN);
        }
    }

    /** {@code GC(0) User=0.07s Sys=0.04s Real=0.09s} */
    private void cpuTime(Cursor line, long id) {
        if (id == lastPauseId && line.accept("User=")) {
            double user = line.decimal();
            double cpuMs = line.accept("s Sys=") ? (user + line.decimal()) * 1000 : Double.NaN;
            run.pauses.setCpuMs(run.pauses.size() - 1, cpuMs);
        }
    }

    private void pause(Cursor line, long id) {
        boolean statistics =
                run.collector() == Collector.SHENANDOAH && (line.find("(G)") >= 0 || line.find("(N)") >= 0);
        if (statistics) {
            return;
        }
        switch (UnifiedPauseLine.read(line, row, runs)) {
            case START -> begin(id);
            case END -> end(id);
            case OTHER_NAME -> {
                if (!decorators.belowInfoLevel && run.collector() != Collector.ZGC) {
                    damage.notUnderstood();
                }
            }
            case DAMAGED -> {
                damage.notUnderstood();
                clearPause();
            }
        }
    }

    private void begin(long id) {
        boolean nested = openId != NO_ID
                && id != openId
                && ((openKind == PauseKind.YOUNG && row.kind == PauseKind.FULL)
                        || (openKind == PauseKind.CYCLE_STEP && run.collector() == Collector.CMS));
        if (!nested) {
            if (openId != NO_ID) {
                damage.pauseWithoutEnd(openLine);
            }
            openId = id;
            openKind = row.kind;
            openLine = damage.lineNumber();
            pausesBeforeOpen = run.pauses.size();
        }
        clearPause();
    }

    private void end(long id) {
        if (run.pauses.size() == 0) {
            // Printouts so far came from inside this pause, which need not be a full one.
            printouts.finish();
            run.readings.truncate(run.collector() == Collector.ZGC ? run.readings.size() : 0);
        }
        row.startMs = timeMs - row.durationMs;
        regions.fill(row, run);
        row.deriveMissingArea();
        absorbNested(id == openId ? pausesBeforeOpen : firstNestedWithoutStartLine(id));
        if (run.pauses.size() > 0 && row.startMs < run.pauses.startMs(run.pauses.size() - 1)) {
            // Stamps are whole milliseconds, so a start worked out from one can be a little early.
            row.startMs = run.pauses.startMs(run.pauses.size() - 1);
        }
        run.addPause(row);
        run.cover(run.uptimeClock ? Math.max(0, row.startMs) : row.startMs);
        lastPauseId = id;
        openId = id == openId ? NO_ID : openId;
        clearPause();
    }

    /** Plain {@code -Xlog:gc} has no start lines. There a nested pause shows by ending first, with a later id. */
    private int firstNestedWithoutStartLine(long id) {
        PauseTable pauses = run.pauses;
        int last = pauses.size() - 1;
        if (id >= lastPauseId || pauses.durationMs(last) > row.durationMs) {
            return pauses.size();
        }
        boolean fullInYoung = row.kind == PauseKind.YOUNG && pauses.kind(last) == PauseKind.FULL;
        boolean youngInRemark = run.collector() == Collector.CMS && pauses.startMs(last) >= row.startMs - 1;
        return fullInYoung || youngInRemark ? last : pauses.size();
    }

    private void absorbNested(int from) {
        for (int index = from; index < run.pauses.size(); index++) {
            row.kind = run.pauses.kind(index) == PauseKind.FULL ? PauseKind.FULL : row.kind;
        }
        run.pauses.truncate(from);
    }

    private void clearPause() {
        row.clear();
        regions.clear();
    }

    /** Call it at the end of the log. */
    void finish() {
        if (openId != NO_ID) {
            run.cutLine = openLine;
            openId = NO_ID;
        }
    }
}
