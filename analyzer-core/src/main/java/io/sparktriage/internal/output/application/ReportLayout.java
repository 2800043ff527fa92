package io.sparktriage.internal.output.application;

import io.sparktriage.internal.output.Document;
import io.sparktriage.internal.output.MarkdownDocument;
import io.sparktriage.internal.output.Style;
import io.sparktriage.internal.output.TextDocument;
import io.sparktriage.internal.output.TextPage;
import io.sparktriage.internal.output.TextPage.Span;
import io.sparktriage.internal.output.Wording;
import io.sparktriage.internal.report.FinishedReport;
import io.sparktriage.internal.report.IdleCores;
import io.sparktriage.internal.report.RunDetails;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ApplicationInfo;
import io.sparktriage.report.ApplicationStatus;
import io.sparktriage.report.Finding;
import io.sparktriage.report.NotChecked;
import io.sparktriage.report.Prices;
import io.sparktriage.report.ReportOptions;
import io.sparktriage.report.RootCause;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The report for people: the verdict, the few things worth doing, and the flags to copy. */
public final class ReportLayout {
    private static final int MOST_RULES_NAMED = 4;

    private final FinishedReport report;
    private final RunDetails run;
    private final Document document;
    private final Detail detail;
    private final ReportOptions options;
    private final Headline headline;
    private final Outline outline;
    private final FindingLayout findings;

    public ReportLayout(FinishedReport report, Document document, Detail detail, ReportOptions options) {
        this.options = options;
        this.report = report;
        this.run = report.details();
        this.document = document;
        this.detail = detail;
        this.headline = Headline.of(report);
        this.outline = Outline.of(report.rootCause(), report.findings());
        this.findings = new FindingLayout(report, document, detail, options.prices());
    }

    public static void text(FinishedReport report, ReportOptions options, Appendable out) throws IOException {
        Document document = new TextDocument(new TextPage(out, options));
        new ReportLayout(report, document, options.all() ? Detail.ALL : Detail.SCREEN, options).write();
    }

    /** A ticket has no standard error beside it, so it also lists the warnings. */
    public static void markdown(FinishedReport report, ReportOptions options, Appendable out) throws IOException {
        Document document = new MarkdownDocument(out);
        new ReportLayout(report, document, options.all() ? Detail.ALL : Detail.TICKET, options).write();
        document.list("Damaged or missing input", report.warnings());
    }

    private void write() throws IOException {
        ApplicationInfo application = report.application();

        document.title(
                Wording.title(application), new Span(Style.of(application), headline.outcome()), headline.facts());
        verdict();
        if (!settingsAreUnderTheCause()) {
            settings();
        }
        // The other findings of a failed run mostly retell its failure, and must not push the fix off the screen.
        if (failed() && detail.whole() && !outline.major().isEmpty()) {
            document.heading(outline.majorHeading(application.status()));
            findings.list(outline.major(), 0, 0);
        }
        if (detail.whole() && !outline.minor().isEmpty()) {
            document.heading("Minor notes");
            findings.list(outline.minor(), outline.major().size(), 0);
        }
        if (!failed() || detail == Detail.ALL) {
            TimeSection.write(report, document);
        }
        if (detail == Detail.ALL) {
            document.list("Not checked", notChecked(report.notChecked(), Integer.MAX_VALUE));
        }
        footer();
    }

    /** Writes the cause of a failure, and else the findings that matter most. */
    public void verdict() throws IOException {
        Optional<RootCause> cause = report.rootCause();
        if (cause.isPresent()) {
            new CauseSection(report, cause.get(), document, findings, detail)
                    .write(outline.cause(), settingsAreUnderTheCause());
        }
        if (failed()) {
            return;
        }
        if (outline.major().isEmpty()) {
            if (cause.isEmpty()) {
                document.remark(Style.PLAIN, nothingFound());
            }
        } else if (cause.isPresent()) {
            document.heading(outline.majorHeading(report.application().status()));
            findings.list(outline.major(), 0, 1);
        } else {
            document.opening(outline.majorHeading(report.application().status()));
            findings.list(outline.major(), 0, detail.findingsInFull);
        }
    }

    public void settings() throws IOException {
        if (!report.settings().isEmpty()) {
            document.heading("Settings to change");
            document.settings(report.settings(), detail.whole());
        }
    }

    private boolean failed() {
        return report.application().status() == ApplicationStatus.FAILED;
    }

    /** An HTML page has the settings in a card of their own, beside the cause. */
    private boolean settingsAreUnderTheCause() {
        boolean causeAlone =
                report.rootCause().isPresent() && (failed() || outline.major().isEmpty());
        return causeAlone && !report.settings().isEmpty() && detail != Detail.CARD;
    }

    /** Says what the run cost, what the report leaves out, and how to get that. */
    public void footer() throws IOException {
        Optional<Prices> prices = options.prices();
        if (prices.isPresent()) {
            document.remark(Style.BOLD, Wording.runCost(report.resourceTime(), prices.get()));
        }
        List<String> sentences = new ArrayList<>();
        if (!failed() && detail != Detail.ALL && !run.notCheckedOfNote().isEmpty()) {
            sentences.add(
                    "Not checked: " + String.join("; ", notChecked(run.notCheckedOfNote(), MOST_RULES_NAMED)) + ".");
        }
        boolean endIsKnown = failed() || report.application().outcomeRecorded() || headline.isRunning();
        if (!endIsKnown && !run.application().text().driverSeen()) {
            sentences.add("To see how the driver ended, pass its whole log with --logs.");
        }
        if (detail == Detail.SCREEN) {
            List<String> hidden = hidden();
            if (!hidden.isEmpty()) {
                sentences.add("Not shown: " + String.join(" and ", hidden) + ". Pass " + options.allSwitch() + ".");
            } else if (findings.abridged()) {
                sentences.add("More detail: " + options.allSwitch() + ".");
            }
        }
        if (!sentences.isEmpty()) {
            document.remark(Style.FAINT, String.join(" ", sentences));
        }
    }

    private List<String> hidden() {
        List<String> hidden = new ArrayList<>();
        List<Finding> unlisted = outline.major().stream()
                .skip(failed() ? 0 : detail.findingsListed)
                .toList();
        if (!unlisted.isEmpty()) {
            hidden.add(Units.count(unlisted.size(), "more finding")
                    + unlisted.stream()
                            .map(Finding::rule)
                            .distinct()
                            .limit(MOST_RULES_NAMED)
                            .collect(Collectors.joining(", ", " (", ")")));
        }
        if (report.rootCause().filter(cause -> !cause.errors().isEmpty()).isPresent()) {
            hidden.add("the whole error");
        } else if (!outline.minor().isEmpty()) {
            hidden.add(Units.count(outline.minor().size(), "minor note"));
        }
        return hidden;
    }

    /** Returns a phrase for each reason, which names its rules unless they are too many. */
    private static List<String> notChecked(List<NotChecked> unchecked, int mostNamed) {
        List<String> phrases = new ArrayList<>();
        Wording.notChecked(unchecked).forEach((reason, rules) -> {
            String which = rules.size() > mostNamed ? Units.count(rules.size(), "rule") : String.join(", ", rules);
            phrases.add(which + " (" + reason + ")");
        });
        return phrases;
    }

    /** Returns the verdict on an application with no cause of failure and no finding above info. */
    private String nothingFound() {
        boolean unfinished = report.application().status() == ApplicationStatus.INCOMPLETE;
        if (run.application().text().alone()) {
            return unfinished
                    ? "These logs show no failure, and no end either. They are cut short, or the application was killed or still runs."
                    : "These logs show no failure. To see what slowed the application, analyze its event log.";
        }
        if (run.stages().isEmpty()) {
            return "The log holds no stage that ran, so there is little to judge.";
        }
        if (run.application().summed() != null) {
            return "No rule found a fault, but a part of the log was only summed up.";
        }
        if (run.application().partial()) {
            return "No rule found a fault, but parts of the log are missing.";
        }
        Optional<IdleCores> idle = IdleCores.of(report.application(), report.time(), report.findings());
        if (idle.isPresent()) {
            return Wording.idle(idle.get()) + " See below where the time went.";
        }
        return unfinished
                ? "Nothing worth changing was found so far."
                : "Nothing worth changing was found in the jobs that ran.";
    }
}
