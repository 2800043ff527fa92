package io.sparktriage.internal.output.compare;

import io.sparktriage.compare.ComparedRun;
import io.sparktriage.compare.ComparisonFormat;
import io.sparktriage.compare.FindingChange;
import io.sparktriage.compare.Outcome;
import io.sparktriage.internal.diagnosis.compare.Changes;
import io.sparktriage.internal.diagnosis.compare.ComparisonResult;
import io.sparktriage.internal.diagnosis.compare.TimeChange;
import io.sparktriage.internal.output.Document;
import io.sparktriage.internal.output.Markdown;
import io.sparktriage.internal.output.MarkdownDocument;
import io.sparktriage.internal.output.Style;
import io.sparktriage.internal.output.TextDocument;
import io.sparktriage.internal.output.TextPage;
import io.sparktriage.internal.output.TextPage.Span;
import io.sparktriage.internal.output.Wording;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.Finding;
import io.sparktriage.report.Prices;
import io.sparktriage.report.ReportOptions;
import io.sparktriage.report.ResourceTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** A comparison for people: the answer, the figures, then what explains them. */
public record ComparisonLayout(ComparisonResult comparison, ReportOptions options) {
    private static final int MOST_STAGES = 5;
    private static final int MOST_SETTINGS = 20;
    private static final int MOST_FINDINGS = 10;
    private static final double LEAST_SHARE_OF_RUN = 0.02;
    private static final long LEAST_CHANGE_MS = 500;

    /** Writes a comparison in any format. */
    public static void print(
            ComparisonResult comparison, ComparisonFormat format, ReportOptions options, Appendable out)
            throws IOException {
        switch (format) {
            case TEXT -> new ComparisonLayout(comparison, options).text(new TextPage(out, options));
            case JSON -> ComparisonJson.write(comparison, options.prices(), out);
            case MARKDOWN -> new ComparisonLayout(comparison, options).markdown(out);
        }
    }

    private void text(TextPage page) throws IOException {
        page.line(new Span(style(comparison.outcome()), comparison.summary()));
        page.blank();
        page.line(new Span(Style.FAINT, "  Before  "), new Span(Style.PLAIN, describe(comparison.before())));
        page.line(new Span(Style.FAINT, "  After   "), new Span(Style.PLAIN, describe(comparison.after())));
        write(new TextDocument(page), List.of());
    }

    private void markdown(Appendable out) throws IOException {
        out.append("**" + Markdown.text(comparison.summary()) + "**\n");
        out.append(Markdown.bullets(
                List.of("Before: " + describe(comparison.before()), "After: " + describe(comparison.after()))));
        write(new MarkdownDocument(out), comparison.warnings());
    }

    private void write(Document document, List<String> warnings) throws IOException {
        document.table(List.of("", "before", "after", ""), figures());
        section(
                document,
                "Where the time changed",
                List.of("Change", "Stage", "Time", "What differs"),
                timeChanges(),
                change -> List.of(
                        new Span(
                                change.changeMs() > 0 ? Style.CAUTION : Style.GOOD,
                                Changes.signedDuration(change.changeMs())),
                        new Span(Style.PLAIN, change.name()),
                        new Span(Style.FAINT, change.times()),
                        new Span(Style.PLAIN, String.join("\n", change.differences()))));
        section(
                document,
                "Findings",
                List.of("", "Finding"),
                findings(),
                change -> List.of(
                        new Span(
                                change.kind() == FindingChange.Kind.GONE
                                        ? Style.GOOD
                                        : Style.of(change.finding().severity()),
                                Wording.lowerCase(change.kind())),
                        new Span(Style.PLAIN, describe(change))));
        section(
                document,
                "Settings",
                List.of("Key", "Change"),
                settings(),
                setting -> List.of(new Span(Style.CODE, setting.key() + " "), new Span(Style.PLAIN, setting.change())));
        for (String note : Stream.of(comparison.caveats(), warnings, List.of(omitted()))
                .flatMap(List::stream)
                .toList()) {
            if (!note.isEmpty()) {
                document.remark(Style.FAINT, note);
            }
        }
    }

    private static <T> void section(
            Document document, String title, List<String> head, List<T> items, Function<T, List<Span>> row)
            throws IOException {
        if (!items.isEmpty()) {
            document.heading(title);
            document.entries(head, items.stream().map(row).toList());
        }
    }

    private List<List<String>> figures() {
        List<List<String>> figures = new ArrayList<>();
        figures.add(List.of(
                "Status",
                comparison.before().application().outcome().toLowerCase(Locale.ROOT),
                comparison.after().application().outcome().toLowerCase(Locale.ROOT),
                ""));
        String earlierSpark = comparison.before().application().sparkVersion();
        String laterSpark = comparison.after().application().sparkVersion();
        if (!earlierSpark.equals(laterSpark)) {
            figures.add(List.of("Spark", earlierSpark, laterSpark, ""));
        }
        long mostHeld = Math.max(
                comparison.before().time().heldCoreMs(),
                comparison.after().time().heldCoreMs());
        add(figures, "Wall time", run -> run.application().durationMs(), Units::duration);
        add(figures, "Core time held", run -> run.time().heldCoreMs(), coreMs -> Changes.coreTime(coreMs, mostHeld));
        add(
                figures,
                "Core time in tasks",
                run -> run.work().taskTimeMs(),
                coreMs -> Changes.coreTime(coreMs, mostHeld));
        options.prices().ifPresent(given -> {
            figures.add(money("Cost", given, run -> run.cost(given)));
            figures.add(money("Wasted", given, run -> run.wastedCost(given)));
        });
        if (comparison.before().peakCores() > 0 && comparison.after().peakCores() > 0) {
            add(figures, "Most cores", ComparedRun::peakCores, Units::count);
        }
        add(figures, "Input", run -> run.work().inputBytes(), Units::bytes);
        add(figures, "Shuffle", run -> run.work().shuffleWriteBytes(), Units::bytes);
        add(figures, "Spill", run -> run.work().diskBytesSpilled(), Units::bytes);
        add(figures, "Failed tasks", run -> run.work().failedTasks(), Units::count);
        return figures;
    }

    /** A report that an earlier release saved does not hold the memory, so its cost is unknown. */
    private List<String> money(String name, Prices given, Function<ResourceTime, Double> amount) {
        Optional<Double> before = comparison.before().resourceTime().map(amount);
        Optional<Double> after = comparison.after().resourceTime().map(amount);
        return List.of(
                name,
                before.map(given::format).orElse("unknown"),
                after.map(given::format).orElse("unknown"),
                before.isPresent() && after.isPresent() ? Changes.relative(before.get(), after.get()) : "");
    }

    private void add(
            List<List<String>> figures, String name, ToLongFunction<ComparedRun> figure, LongFunction<String> unit) {
        long before = figure.applyAsLong(comparison.before());
        long after = figure.applyAsLong(comparison.after());
        if (before != 0 || after != 0) {
            figures.add(List.of(
                    name, unit.apply(before), unit.apply(after), Changes.relative((double) before, (double) after)));
        }
    }

    /** Returns the stages, and the time outside them, that changed noticeably: the largest change first. */
    private List<TimeChange> timeChanges() {
        long longerRun = Math.max(
                comparison.before().application().durationMs(),
                comparison.after().application().durationMs());
        double least = options.all() ? 1 : Math.max(LEAST_CHANGE_MS, LEAST_SHARE_OF_RUN * longerRun);
        return comparison.timeChanges().stream()
                .filter(change -> Math.abs(change.changeMs()) >= least)
                .limit(options.all() ? Long.MAX_VALUE : MOST_STAGES)
                .toList();
    }

    private List<ComparisonResult.SettingLine> settings() {
        return first(comparison.settingLines(), MOST_SETTINGS);
    }

    private List<FindingChange> findings() {
        return first(comparison.findings(), MOST_FINDINGS);
    }

    /** Returns a line on what is left out; empty if nothing is. */
    private String omitted() {
        StringJoiner omitted =
                new StringJoiner(" and ", "Not shown: ", ". Pass " + options.allSwitch() + ".").setEmptyValue("");
        if (comparison.findings().size() > findings().size()) {
            omitted.add(Units.count(comparison.findings().size() - findings().size(), "finding"));
        }
        if (comparison.settings().size() > settings().size()) {
            omitted.add(Units.count(comparison.settings().size() - settings().size(), "setting"));
        }
        return omitted.toString();
    }

    /** What differs between unrelated runs is no change, so it is shown only on request. */
    private <T> List<T> first(List<T> items, int count) {
        return options.all() ? items : items.subList(0, related() ? Math.min(count, items.size()) : 0);
    }

    private boolean related() {
        return comparison.outcome() != Outcome.UNRELATED;
    }

    private static String describe(ComparedRun run) {
        return (Wording.title(run.application()) + "  " + Wording.id(run.application())).strip();
    }

    private static String describe(FindingChange change) {
        String text = change.finding().rule() + ": " + Wording.headline(change.finding());
        return text
                + change.counterpart().map(other -> " " + aside(change, other)).orElse("");
    }

    private static String aside(FindingChange change, Finding other) {
        return switch (change.kind()) {
            case NEW -> "[was only a note]";
            case GONE -> "[now only a note]";
            case REMAINS ->
                other.estimatedSavingMs() == change.finding().estimatedSavingMs()
                        ? ""
                        : "[cost "
                                + Changes.fromTo(
                                        other.estimatedSavingMs(),
                                        change.finding().estimatedSavingMs()) + "]";
        };
    }

    private static Style style(Outcome outcome) {
        return switch (outcome) {
            case FIXED, FASTER, CHEAPER -> Style.GOOD;
            case BROKEN, STILL_FAILING -> Style.BAD;
            case SLOWER, COSTLIER -> Style.CAUTION;
            case UNCHANGED, INCONCLUSIVE, UNRELATED -> Style.BOLD;
        };
    }
}
