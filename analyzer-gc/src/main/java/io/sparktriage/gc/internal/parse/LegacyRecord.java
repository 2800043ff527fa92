package io.sparktriage.gc.internal.parse;

import io.sparktriage.gc.internal.log.Area;
import io.sparktriage.gc.internal.log.Distress;
import io.sparktriage.gc.internal.log.PauseRow;
import io.sparktriage.gc.report.Collector;
import io.sparktriage.gc.report.PauseKind;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The open brackets of one legacy record, which may span many lines with other output in between.
 *
 * <pre>[GC (Allocation Failure) [PSYoungGen: 762K->107K(1418K)] 830K->241K(3169K), 0.0245340 secs]</pre>
 */
final class LegacyRecord {
    private static final int DEEPEST = 32;

    /** Steps that the JVM opens and closes with separate writes, so that a line break can fall inside them. */
    private static final String[] STEPS = {
        "SoftReference",
        "WeakReference",
        "FinalReference",
        "PhantomReference",
        "JNI Weak Reference",
        "GC ref-proc",
        "Rescan",
        "grey object rescan",
        "root rescan",
        "weak refs",
        "class unloading",
        "scrub ",
        "Finalize Marking",
        "Class Histogram",
        "Heap Dump",
        "GC aggregate-data"
    };

    private static final String[] NOT_CAUSES = {"young)", "mixed)", "partial)", "initial-mark)", "to-space "};

    final PauseRow row = new PauseRow();

    private final RunSplitter runs;
    private final @Nullable Area[] areas = new Area[DEEPEST];
    private final boolean[] outlivesLine = new boolean[DEEPEST];
    private int depth;
    private boolean remark;

    LegacyRecord(RunSplitter runs) {
        this.runs = runs;
    }

    boolean isOpen() {
        return depth > 0;
    }

    /** Returns whether this is a CMS remark, which may run a young collection inside itself. */
    boolean isRemark() {
        return remark;
    }

    /** Starts a record. The cursor is just past its bracket. */
    void open(Cursor line, double startMs) {
        row.clear();
        row.startMs = startMs;
        remark = false;
        depth = 0;
        push(Area.HEAP, true);
        if (line.accept("Pause ")) {
            runs.run().proveCollector(Collector.SHENANDOAH);
            row.kind = line.sees("Full")
                    ? PauseKind.FULL
                    : line.sees("Degenerated") ? PauseKind.DEGENERATED : PauseKind.CYCLE_STEP;
            return;
        }
        if (line.accept("Full GC")) {
            row.kind = PauseKind.FULL;
        } else if (line.accept("GC remark") || line.accept("GC cleanup")) {
            row.kind = PauseKind.CYCLE_STEP;
            runs.run().proveCollector(Collector.G1);
        } else if (line.accept("GC pause")) {
            runs.run().proveCollector(Collector.G1);
        } else {
            line.accept("GC");
        }
        cause(line);
    }

    private void cause(Cursor line) {
        line.skipBlanks();
        int close = line.peek() == '(' ? line.closingParenthesis() : -1;
        if (close < 0) {
            return;
        }
        line.position++;
        if (line.seesAny(NOT_CAUSES)) {
            line.position--;
            return;
        }
        row.cause = runs.cause(line, line.position, close);
        line.position = close + 1;
        runs.run().proveCollector(Markers.collectorOfCause(row.cause));
        if (row.cause.equals("CMS Initial Mark") || row.cause.equals("CMS Final Remark")) {
            markCmsStep();
            remark = row.cause.endsWith("Remark");
        }
    }

    private void markCmsStep() {
        row.kind = row.kind == PauseKind.FULL ? row.kind : PauseKind.CYCLE_STEP;
        runs.run().proveCollector(Collector.CMS);
    }

    /** Opens the bracket of a collection inside this one. The cursor is just past it. */
    void openNested(Cursor line) {
        row.kind = line.sees("Full GC") ? PauseKind.FULL : row.kind;
        push(Area.HEAP, true);
    }

    /** Opens any other bracket. The cursor is just past it. */
    void openInner(Cursor line) {
        if (line.sees("0x")) {
            // An address range closes with a parenthesis.
            return;
        }
        if (line.accept("1 CMS-") || line.accept("1 ASCMS-")) {
            markCmsStep();
            push(Area.OLD, true);
        } else if (line.sees("YG occupancy")) {
            markCmsStep();
            remark = true;
            push(Area.YOUNG, false);
        } else {
            Area area = Markers.generation(line, runs.run());
            row.kind = area == Area.OLD ? PauseKind.FULL : row.kind;
            push(area, area != null || line.seesAny(STEPS) || (line.sees("Unloading") && !line.sees("Unloading c")));
        }
    }

    private void push(@Nullable Area area, boolean mayOutliveLine) {
        if (depth < DEEPEST) {
            areas[depth] = area;
            outlivesLine[depth++] = mayOutliveLine;
        }
    }

    /** Handles the closing bracket at the cursor. Returns whether it completed the pause. */
    boolean close(Cursor line) {
        int bracket = line.position++;
        boolean seconds = line.hasAt(bracket - 5, " secs");
        boolean timed = seconds || line.hasAt(bracket - 3, " ms");
        if (depth > 1) {
            // The application's own brackets must not close a generation.
            if (timed || !outlivesLine[depth - 1] || line.at(bracket - 1) == ')') {
                depth--;
            }
            return false;
        }
        if (!seconds && !(timed && runs.run().collector() == Collector.SHENANDOAH)) {
            return false;
        }
        int from = bracket - (seconds ? 5 : 3);
        while (line.isDigitAt(from - 1) || line.at(from - 1) == '.' || line.at(from - 1) == ',') {
            from--;
        }
        line.position = line.at(from) == ',' ? from + 1 : from;
        row.durationMs = line.decimal() * (seconds ? 1000 : 1);
        line.position = bracket + 1;
        if (Double.isNaN(row.durationMs)) {
            return false;
        }
        depth = 0;
        completeSizes();
        return true;
    }

    private void completeSizes() {
        if (row.kind == PauseKind.FULL && row.has(Area.HEAP) && row.has(Area.OLD)) {
            // Young's own figures may be those of the failed young collection that came first.
            long before = row.has(Area.YOUNG)
                    ? row.before(Area.YOUNG)
                    : Math.max(0, row.before(Area.HEAP) - row.before(Area.OLD));
            long capacity = Math.max(PauseRow.UNKNOWN, row.capacity(Area.HEAP) - row.capacity(Area.OLD));
            row.set(Area.YOUNG, before, Math.max(0, row.after(Area.HEAP) - row.after(Area.OLD)), capacity);
        }
        row.deriveMissingArea();
    }

    /** Reads the sizes that start at the cursor, or skips the number there. */
    void number(Cursor line) {
        Area area = areas[depth - 1];
        if (area != null && line.change(row, area)) {
            return;
        }
        // A CMS mark frees nothing and prints one size: 8756K(12288K)
        long used = area == null ? PauseRow.UNKNOWN : line.size();
        if (area != null && used != PauseRow.UNKNOWN) {
            line.accept(' ');
            long capacity = line.capacity();
            if (capacity != PauseRow.UNKNOWN) {
                row.set(area, used, used, capacity);
                row.kind = row.kind == PauseKind.YOUNG ? PauseKind.CYCLE_STEP : row.kind;
            }
        }
        while (line.isDigitAt(line.position)) {
            line.position++;
        }
    }

    /** Reads the remark or the two dashes at the cursor, and moves on by one byte. */
    void note(Cursor line) {
        if (line.sees("(mixed)") || line.sees("(partial)")) {
            row.kind = PauseKind.MIXED;
        } else if (line.sees("(to-space ")) {
            row.distress = Distress.EVACUATION_FAILURE;
        } else if (line.sees("(concurrent mode ")) {
            row.kind = PauseKind.FULL;
            // "interrupted" means that System.gc() or a tool took the cycle over.
            row.distress = line.sees("(concurrent mode failure") ? Distress.CONCURRENT_MODE_FAILURE : row.distress;
        } else if (line.sees("(promotion failed")) {
            row.distress = Distress.PROMOTION_FAILURE;
        } else if (line.sees("--") && line.at(line.position - 1) != '-' && line.at(line.position + 2) != '-') {
            boolean g1 = runs.run().collector() == Collector.G1;
            row.distress = g1 ? Distress.EVACUATION_FAILURE : Distress.PROMOTION_FAILURE;
        }
        line.position++;
    }

    /** Forgets the brackets that other output left open on this line. */
    void endLine() {
        int kept = 0;
        for (int index = 0; index < depth; index++) {
            if (outlivesLine[index]) {
                areas[kept] = areas[index];
                kept++;
            }
        }
        Arrays.fill(outlivesLine, 0, kept, true);
        depth = kept;
    }

    void abandon() {
        depth = 0;
    }
}
