package io.sparktriage.internal.output.html;

import static io.sparktriage.internal.output.html.Element.tag;

import io.sparktriage.gc.report.GcChart;
import io.sparktriage.gc.report.GcReport;
import io.sparktriage.gc.report.GcRun;
import io.sparktriage.gc.report.Stretch;
import io.sparktriage.internal.output.gc.GcLayout;
import io.sparktriage.internal.report.GcStatistics;
import io.sparktriage.internal.report.JvmSummary;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ReportOptions;
import java.io.IOException;
import java.util.List;

/** The JVM runs of a set of GC logs, the worst first, each with its findings beside its heap. */
public final class GcPage {
    private static final int MOST_PICTURED = 20;
    private static final int MOST_ROWS = 2000;

    private GcPage() {}

    public static void write(GcReport report, Appendable out) throws IOException {
        List<JvmSummary> runs = JvmSummary.worstFirst(report);
        Page page = new Page(runs.size() == 1 ? "GC log" : "GC logs of " + Units.count(runs.size(), "JVM"));
        String folder = commonFolder(runs);
        page.header(
                runs.isEmpty() ? Element.group() : Parts.badge(runs.get(0).worstSeverity(), GcLayout.verdict(runs)),
                runs.size() > 1 ? Parts.brief(folder) : "");
        page.add(Parts.warnings(report.warnings()));
        Element cards = Element.group();
        for (int index = 0; index < Math.min(MOST_PICTURED, runs.size()); index++) {
            cards.add(run(runs.get(index)).set("id", "run-" + index));
        }
        if (runs.size() > 1) {
            page.section("overview", "Overview", overview(runs, folder));
            page.section("runs", "Heaps", cards, Parts.omitted(MOST_PICTURED, runs.size(), "worst"));
        } else {
            page.add(cards);
        }
        page.write(out);
    }

    private static Element overview(List<JvmSummary> runs, String folder) {
        Table table = new Table(
                "run-table",
                "JVMs",
                "JVM",
                "Collector",
                "#Heap",
                "#Pauses",
                "#Full",
                "#Paused",
                "#Longest",
                "Findings");
        for (int index = 0; index < Math.min(MOST_ROWS, runs.size()); index++) {
            JvmSummary jvm = runs.get(index);
            GcRun run = jvm.run();
            String name = Parts.brief(jvm.title().substring(folder.length()));
            Element findings = tag("td.badges");
            run.findings().forEach(finding -> findings.add(Parts.badge(finding.severity(), finding.rule())));
            table.add(tag(
                    "tr",
                    index < MOST_PICTURED
                            ? tag("td.name", tag("a", name).set("href", "#run-" + index))
                            : tag("td.name", name),
                    Table.text(run.collector().label()),
                    Table.bytes(run.maxHeapBytes().orElse(0)),
                    Table.count(run.pauseCount()),
                    Table.count(run.fullGcCount()),
                    Table.duration(Math.round(run.totalPauseMs())),
                    Table.duration(Math.round(run.maxPauseMs())),
                    findings));
        }
        return Element.group(table.filters(), table.element(), Parts.omitted(MOST_ROWS, runs.size(), "worst"));
    }

    private static Element run(JvmSummary jvm) throws IOException {
        GcRun run = jvm.run();
        Element words = tag("div");
        if (run.pauseCount() == 0) {
            words.add(tag("p.lead", GcLayout.pauses(jvm)));
        }
        new GcLayout(new HtmlDocument(words), ReportOptions.defaults().withAll(true)).findings(jvm);
        GcChart chart = run.findings().isEmpty()
                ? GcChart.HEAP
                : run.findings().get(0).declaration().chart();
        Element pictures =
                run.pauseCount() == 0 ? Element.group() : tag("div", new GcCharts(run).of(chart, "this JVM"));
        return tag(
                "article.card",
                tag("h3.file", Parts.brief(jvm.title())),
                tiles(jvm),
                tag("div.split.even", words, pictures));
    }

    private static Element tiles(JvmSummary jvm) {
        GcRun run = jvm.run();
        long spanMs = Math.round(run.span().map(Stretch::durationMs).orElse(0.0));
        String share = jvm.pausedShare()
                .map(paused -> Units.percent(paused) + " of " + Units.duration(spanMs))
                .orElse("");
        Element tiles = tag(
                "dl.tiles",
                Parts.tile(
                        "Collector",
                        run.collector().label(),
                        run.javaVersion().isPresent()
                                ? "JDK " + run.javaVersion().getAsInt()
                                : ""),
                Parts.tile(
                        "Heap",
                        run.maxHeapBytes().isPresent()
                                ? Units.bytes(run.maxHeapBytes().getAsLong())
                                : "unknown",
                        run.outOfMemoryError()
                                .map(kind -> "out of memory: " + kind)
                                .orElse("")),
                Parts.tile("Pauses", Units.count(run.pauseCount()), Units.count(run.fullGcCount()) + " full"),
                Parts.tile("Time paused", GcLayout.duration(run.totalPauseMs()), share),
                Parts.tile(
                        "Longest pause",
                        GcLayout.duration(run.maxPauseMs()),
                        run.endsInPause() ? "the log ends inside one" : ""));
        return run.pauseCount() == 0 ? tiles : tiles.add(statistics(GcStatistics.of(run)));
    }

    /** Returns the tiles of a JVM's pause percentiles and rates. */
    static Element statistics(GcStatistics figures) {
        String percentiles =
                "p95 " + GcLayout.duration(figures.p95PauseMs()) + ", p99 " + GcLayout.duration(figures.p99PauseMs());
        Element tiles =
                Element.group(Parts.tile("Median pause", GcLayout.duration(figures.medianPauseMs()), percentiles));
        figures.allocatedPerSecond()
                .ifPresent(bytes -> tiles.add(Parts.tile("Allocation rate", Units.bytes(bytes) + "/s", "")));
        figures.promotedPerSecond()
                .ifPresent(bytes -> tiles.add(Parts.tile("Promotion rate", Units.bytes(bytes) + "/s", "in young GCs")));
        return tiles;
    }

    /** Returns the directory that all the runs' titles begin with, or the empty string. */
    private static String commonFolder(List<JvmSummary> runs) {
        String folder = runs.isEmpty() ? "" : runs.get(0).title();
        for (JvmSummary jvm : runs) {
            while (!folder.isEmpty() && !(folder.endsWith("/") && jvm.title().startsWith(folder))) {
                folder = folder.substring(0, folder.lastIndexOf('/', folder.length() - 2) + 1);
            }
        }
        return folder;
    }
}
