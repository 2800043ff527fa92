package io.sparktriage.internal.output.scan;

import io.sparktriage.internal.diagnosis.scan.summary.Improvement;
import io.sparktriage.internal.diagnosis.scan.summary.JobId;
import io.sparktriage.internal.diagnosis.scan.summary.Problem;
import io.sparktriage.internal.diagnosis.scan.summary.SizeSaving;
import io.sparktriage.internal.diagnosis.scan.summary.Summary;
import io.sparktriage.internal.diagnosis.scan.summary.WastefulJob;
import io.sparktriage.internal.output.Document;
import io.sparktriage.internal.output.Style;
import io.sparktriage.internal.output.TextPage;
import io.sparktriage.internal.output.TextPage.Span;
import io.sparktriage.internal.output.scan.SummaryCanvas.Section;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ReportOptions;
import io.sparktriage.scan.ScanRow;
import java.io.IOException;
import java.util.List;

/** The sections of a summary, laid out once for the terminal and the page. A section with nothing to show is left out. */
public final class SummaryLayout {
    private final Summary summary;
    private final SummaryCanvas canvas;
    private final ListLimits limits;
    private final SummaryTables tables;
    private final ProblemLayout problems = new ProblemLayout();

    /** Writes one entry of a numbered list. */
    private interface Entry<T> {
        void write(Document document, String number, T item) throws IOException;
    }

    public SummaryLayout(Summary summary, SummaryCanvas canvas, ReportOptions options) {
        this.summary = summary;
        this.canvas = canvas;
        this.limits = new ListLimits(options);
        this.tables = new SummaryTables(summary, canvas);
    }

    /** Writes which jobs waste most, and whose they are. */
    public void rankings() throws IOException {
        if (!summary.jobs().isEmpty()) {
            tables.jobs();
        }
        if (!summary.teams().isEmpty()) {
            tables.owners("team", "Teams", summary.teams());
        }
    }

    /** Writes what failed, what stopped and what got worse. */
    public void trouble() throws IOException {
        TroubleLayout trouble = new TroubleLayout(summary, canvas, limits, problems);
        trouble.failures();
        trouble.stopped();
        trouble.regressions();
    }

    /** Writes how to waste less, and what earlier fixes have saved. */
    public void remedies() throws IOException {
        numbered(new Section("remedies", "Fixes", "How to waste less"), summary.jobs(), this::remedy);
        numbered(new Section("savings", "Sizes", "What smaller sizes would free"), summary.savings(), this::saving);
        numbered(
                new Section("improvements", "Saved", "What fixes have saved"),
                summary.improvements(),
                this::improvement);
    }

    /** Writes the totals by week, user and queue, and the logs that could not be read. */
    public void rest() throws IOException {
        if (summary.weeks().size() > 1) {
            tables.weeks();
        }
        // A lone user or queue has the totals of the whole scan.
        if (summary.users().size() > 1) {
            tables.owners("user", "Users", summary.users());
        }
        if (summary.queues().size() > 1) {
            tables.owners("queue", "Queues", summary.queues());
        }
        if (!summary.unreadable().isEmpty()) {
            canvas.section(new Section("unreadable", "Unreadable", "What could not be read"), this::unreadable);
        }
    }

    private <T> void numbered(Section section, List<T> items, Entry<T> entry) throws IOException {
        if (items.isEmpty()) {
            return;
        }
        canvas.section(section, document -> {
            List<T> listed = limits.first(items);
            for (int index = 0; index < listed.size(); index++) {
                entry.write(document, (index + 1) + ". ", listed.get(index));
            }
            limits.more(document, items.size() - listed.size(), "job");
        });
    }

    private void remedy(Document document, String number, WastefulJob job) throws IOException {
        Problem problem = job.topFix();
        document.item(
                number,
                title(job.id()),
                new Span(Style.PLAIN, ScanWording.wasted(summary.prices(), job.usage()) + " wasted"),
                canvas.anchorOfRun(problem.path()),
                () -> problems.write(document, problem.rule() + ": ", problem));
    }

    private void saving(Document document, String number, SizeSaving saving) throws IOException {
        String freed = ScanWording.amount(summary.prices(), saving.freedCoreMs(), saving.freedMibMs());
        document.item(
                number, title(saving.id()), new Span(Style.PLAIN, freed), canvas.anchorOfJob(saving.id(), ""), () -> {
                    document.paragraph(
                            Style.PLAIN,
                            "It could do without "
                                    + ScanWording.share((double) saving.freedMibMs(), (double) saving.heldMibMs())
                                    + " of the memory that it held in " + Units.count(saving.runs(), "run") + ".");
                    document.code("its sizes", ScanWording.recommendCommand(saving.id()));
                });
    }

    private void improvement(Document document, String number, Improvement fix) throws IOException {
        String saved = ScanWording.amount(summary.prices(), fix.savedCoreMs(), fix.savedMibMs()) + " saved";
        document.item(number, title(fix.id()), new Span(Style.GOOD, saved), canvas.anchorOfJob(fix.id(), ""), () -> {
            document.paragraph(
                    Style.PLAIN,
                    "The " + fix.runs() + " runs since " + ScanWording.minute(fix.since())
                            + " held less than those before. What changed then:");
            for (String change : fix.changes()) {
                document.item("- ", change);
            }
        });
    }

    private void unreadable(Document document) throws IOException {
        List<ScanRow.Unreadable> listed = limits.first(summary.unreadable());
        for (ScanRow.Unreadable log : listed) {
            document.item(
                    "- ",
                    new Span(Style.PLAIN, log.path()),
                    TextPage.spaces(0),
                    "",
                    () -> document.paragraph(Style.FAINT, log.error()));
        }
        limits.more(document, summary.totals().unreadable() - listed.size(), "log");
    }

    private static Span title(JobId job) {
        return new Span(Style.BOLD, ScanWording.title(job));
    }
}
