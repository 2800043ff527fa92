package io.sparktriage.gc.internal.rule;

import io.sparktriage.gc.internal.log.Area;
import io.sparktriage.gc.internal.log.PauseRow;
import io.sparktriage.gc.internal.log.PauseTable;
import io.sparktriage.gc.report.Collector;
import io.sparktriage.gc.report.GcChart;
import io.sparktriage.gc.report.GcSeverity;
import io.sparktriage.gc.report.GcThreshold;
import io.sparktriage.gc.report.PauseKind;
import java.util.Optional;

final class GcOverhead extends GcCheck {
    /** The share of all pause time from which something counts as its cause. */
    private static final double MAIN_PART = 0.2;

    private final GcThreshold overallPercent = threshold("percent", 10, "The share of the whole run spent paused");
    private final GcThreshold minPauseMs =
            threshold("min-pause-ms", 1000, "Less pause time than this is never reported");
    private final GcThreshold windowMs = threshold("window-ms", 60_000, "The length of the worst stretch");
    private final GcThreshold windowPercent = threshold("window-percent", 50, "The share of that stretch spent paused");

    private record Window(double startMs, double pauseMs) {}

    GcOverhead() {
        super(
                "gc-overhead",
                "GC pauses took much of the time",
                GcChart.HEAP,
                "The JVM is paused for a large share of the time, over the whole run or in its worst minute.",
                "Follow the other findings. If there are none, raise the heap if live data crowds it, and"
                        + " otherwise allocate less.");
    }

    @Override
    void check(RunFacts run, Examination examination) {
        if (run.log.pauses.size() == 0 || Double.isNaN(run.spanMs())) {
            examination.skip(this, run.log.pauses.size() == 0 ? "the log holds no pauses" : NO_TIMES);
            return;
        }
        if (run.isExcerpt()) {
            examination.skip(this, "the log is too short to give a rate");
            return;
        }
        double length = Math.min(Math.max(1, examination.get(windowMs)), run.spanMs());
        Window worst = worstWindow(run.log.pauses, length);
        double overall = run.totalPauseMs / run.spanMs();
        double inWindow = worst.pauseMs / length;
        boolean badOverall = overall >= examination.share(overallPercent);
        boolean badWindow = length < run.spanMs() && inWindow >= examination.share(windowPercent);
        if (run.totalPauseMs < examination.get(minPauseMs) || !(badOverall || badWindow)) {
            return;
        }
        Optional<GcFindingBuilder> cause = examination.explaining(MAIN_PART * run.totalPauseMs);
        GcSeverity severity = severityOfCost(run.totalPauseMs, run);
        GcFindingBuilder finding = examination
                .report(
                        this,
                        badWindow ? atLeastWarning(severity) : severity,
                        "The JVM was paused for " + Figures.percent(overall) + " of " + Figures.duration(run.spanMs())
                                + " ("
                                + Figures.duration(run.totalPauseMs) + ")"
                                + (length < run.spanMs()
                                        ? ", and for " + Figures.percent(inWindow) + " of its worst "
                                                + Figures.duration(length)
                                        : "")
                                + ".")
                .percent("paused", overall)
                .percent("worstWindowPaused", inWindow)
                .measure("worstWindowMs", length)
                .cost(run.totalPauseMs, worst.startMs, Math.min(run.log.lastMs, worst.startMs + length));
        if (cause.isPresent()) {
            finding.deferTo(cause.get());
        } else {
            advise(finding, run, examination);
        }
    }

    /** Some worst window begins with a pause, so only those starts are tried. */
    private static Window worstWindow(PauseTable pauses, double length) {
        Window worst = new Window(Double.NaN, 0);
        double inside = 0;
        int next = 0;
        for (int first = 0; first < pauses.size(); first++) {
            double end = pauses.startMs(first) + length;
            for (; next < pauses.size() && (next <= first || pauses.startMs(next) < end); next++) {
                inside += pauses.durationMs(next);
            }
            double overhang = Math.max(0, pauses.startMs(next - 1) + pauses.durationMs(next - 1) - end);
            if (inside - overhang > worst.pauseMs) {
                worst = new Window(pauses.startMs(first), Math.min(length, inside - overhang));
            }
            inside -= pauses.durationMs(first);
        }
        return worst;
    }

    /** With fixed generations, old grows only when a full collection finds it too small. */
    private static PauseTally collectionsThatGrewTheHeap(RunFacts run) {
        PauseTally growing = new PauseTally();
        if (!run.hasFixedGenerations()) {
            return growing;
        }
        long capacity = 0;
        for (PauseRow pause : run.log.pauses) {
            long now = pause.capacity(Area.OLD);
            if (Causes.isForced(pause) && capacity > 0 && now > 1.1 * capacity) {
                growing.add(pause);
            }
            capacity = now;
        }
        return growing;
    }

    private static void advise(GcFindingBuilder finding, RunFacts run, Examination examination) {
        PauseTally growing = collectionsThatGrewTheHeap(run);
        double oldMs = run.tally(pause -> pause.kind == PauseKind.MIXED || Causes.isForced(pause)).totalMs;
        // Data that is copied once on its way to the old generation costs the same in any heap.
        boolean crowded = run.liveBytes() * (oldMs >= MAIN_PART * run.totalPauseMs ? 3 : 2) > run.maxHeapBytes;
        if (growing.count >= 2 && growing.totalMs >= Math.max(MAIN_PART * run.totalPauseMs, 0.7 * oldMs)) {
            Remedies.startAtFullSize(
                    finding,
                    run,
                    "The heap grew only through " + growing.count + " full collections, which took "
                            + Figures.duration(growing.totalMs));
        } else if (crowded) {
            Remedies.moreHeap(
                    finding,
                    run,
                    examination,
                    Math.min(3.0 * run.liveBytes(), 2.0 * run.maxHeapBytes),
                    "Collections are cheap when live data (" + Figures.bytes(run.liveBytes())
                            + ") takes about a third of the heap.");
        } else if (run.collector == Collector.SERIAL) {
            finding.advise("Give the JVM two processors or more, and choose -XX:+UseParallelGC or " + Remedies.USE_G1
                    + ". Serial collects on one thread, and a JVM picks it when it sees one processor or under 2 GB.");
        }
        finding.advise("Allocate less, or hold the data of each unit of work for a shorter time.");
    }
}
