package io.sparktriage.internal.output.gc;

import io.sparktriage.gc.report.Collector;
import io.sparktriage.gc.report.GcFinding;
import io.sparktriage.gc.report.GcReport;
import io.sparktriage.gc.report.GcRun;
import io.sparktriage.gc.report.Stretch;
import io.sparktriage.internal.output.Document;
import io.sparktriage.internal.output.MarkdownDocument;
import io.sparktriage.internal.output.Style;
import io.sparktriage.internal.output.TextDocument;
import io.sparktriage.internal.output.TextPage;
import io.sparktriage.internal.output.TextPage.Span;
import io.sparktriage.internal.output.Wording;
import io.sparktriage.internal.report.JvmSummary;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ReportOptions;
import io.sparktriage.report.Severity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** The report on GC logs for people: each JVM's figures and findings, the worst JVM first. */
public record GcLayout(Document document, ReportOptions options) {
    /** The executors of one application mostly share one fault, so more would only repeat it. */
    private static final int MOST_IN_FULL = 3;

    private static final int MOST_LISTED = 20;

    public static void text(GcReport report, ReportOptions options, Appendable out) throws IOException {
        new GcLayout(new TextDocument(new TextPage(out, options)), options).write(report);
    }

    /** A ticket has no standard error beside it, so it also lists the warnings. */
    public static void markdown(GcReport report, ReportOptions options, Appendable out) throws IOException {
        Document document = new MarkdownDocument(out);
        new GcLayout(document, options).write(report);
        document.list("Warnings about the input", report.warnings());
    }

    /** Returns the verdict on all the JVMs, such as {@code 3 in trouble}. */
    public static String verdict(List<JvmSummary> jvms) {
        long troubled = jvms.stream().filter(JvmSummary::isTroubled).count();
        if (jvms.size() == 1) {
            return troubled == 0 ? "not in trouble" : "in trouble";
        }
        return (troubled == 0 ? "none" : Units.count(troubled)) + " in trouble";
    }

    private void write(GcReport report) throws IOException {
        List<JvmSummary> jvms = JvmSummary.worstFirst(report);
        int inFull = options.all() ? jvms.size() : Math.min(jvms.size(), MOST_IN_FULL);
        document.title(
                "GC report", new Span(Style.PLAIN, Units.count(jvms.size(), "JVM") + ", " + verdict(jvms)), List.of());
        for (JvmSummary jvm : jvms.subList(0, inFull)) {
            document.heading(jvm.title());
            document.paragraph(Style.PLAIN, describe(jvm.run()));
            document.paragraph(Style.PLAIN, pauses(jvm));
            findings(jvm);
        }
        List<String> others = new ArrayList<>();
        jvms.stream().skip(inFull).limit(MOST_LISTED).forEach(jvm -> others.add(inOneLine(jvm)));
        if (jvms.size() > inFull + others.size()) {
            others.add("and " + Units.count(jvms.size() - inFull - others.size()) + " more");
        }
        document.list("The other JVMs (in full with " + options.allSwitch() + ")", others);
    }

    /** Writes what is wrong with a JVM, the flags that would mend it, and what could not be checked. */
    public void findings(JvmSummary jvm) throws IOException {
        Optional<String> verdict = jvm.verdict();
        if (verdict.isPresent()) {
            document.paragraph(jvm.isTroubled() ? Style.BAD : Style.GOOD, verdict.get());
        }
        for (GcFinding finding : jvm.run().findings()) {
            Severity severity = JvmSummary.severity(finding);
            document.finding(severity, finding.rule(), () -> {
                document.paragraph(Style.PLAIN, finding.summary());
                document.advice(
                        options.all() || severity != Severity.INFO
                                ? finding.advice()
                                : finding.advice().subList(0, 1));
            });
        }
        List<String> flags = jvm.flags();
        if (!flags.isEmpty()) {
            document.flags("JVM flags to set", String.join(" ", flags));
        }
        for (Map.Entry<String, List<String>> rules :
                Wording.notChecked(jvm.notChecked()).entrySet()) {
            document.paragraph(
                    Style.FAINT, "Not checked: " + String.join(", ", rules.getValue()) + " (" + rules.getKey() + ").");
        }
    }

    private static String inOneLine(JvmSummary jvm) {
        String rules = jvm.run().findings().stream().map(GcFinding::rule).collect(Collectors.joining(", "));
        return jvm.title() + ": " + (rules.isEmpty() ? jvm.verdict().orElse(pauses(jvm)) : rules);
    }

    /** Returns a line such as {@code G1, JDK 17, 8 GiB heap. The log covers 41m 07s from 2026-12-21 06:10 UTC.} */
    private static String describe(GcRun run) {
        StringJoiner jvm = new StringJoiner(", ", "", ".");
        jvm.add(
                run.collector() == Collector.UNKNOWN
                        ? "Unknown collector"
                        : run.collector().label());
        run.javaVersion().ifPresent(version -> jvm.add("JDK " + version));
        run.maxHeapBytes().ifPresent(bytes -> jvm.add(Units.bytes(bytes) + " heap"));
        if (run.span().isEmpty()) {
            return jvm.toString();
        }
        Stretch span = run.span().get();
        String from = run.clockOrigin()
                .map(origin -> " from " + Wording.minute(origin.plusMillis(Math.round(span.startMs()))) + " UTC")
                .orElse("");
        return jvm + " The log covers " + Units.duration(Math.round(span.durationMs())) + from + ".";
    }

    /** Returns a sentence on the count and length of a JVM's pauses. */
    public static String pauses(JvmSummary jvm) {
        GcRun run = jvm.run();
        if (run.pauseCount() == 0) {
            return run.collector() == Collector.ZGC
                    ? "The log has no pauses: ZGC prints them only with -Xlog:gc*."
                    : "The log has no pauses.";
        }
        String share = jvm.pausedShare()
                .map(part -> ", " + (part < 0.001 ? "under 0.1" : Units.number(100 * part)) + "% of the time")
                .orElse("");
        return Units.count(run.pauseCount(), "pause") + " (" + Units.count(run.fullGcCount(), "full collection")
                + ") took " + duration(run.totalPauseMs()) + share + ". The longest took " + duration(run.maxPauseMs())
                + ".";
    }

    /** Returns a duration that may be a fraction of a millisecond. */
    public static String duration(double ms) {
        if (ms < 0.1) {
            return "under 0.1 ms";
        }
        return ms < 10 ? Units.number(ms) + " ms" : Units.duration(Math.round(ms));
    }
}
