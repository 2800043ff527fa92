package io.sparktriage.internal.output.scan;

import io.sparktriage.internal.diagnosis.scan.summary.JobId;
import io.sparktriage.internal.diagnosis.scan.summary.Summary;
import io.sparktriage.internal.output.Document;
import io.sparktriage.internal.output.Style;
import io.sparktriage.internal.output.TextDocument;
import io.sparktriage.internal.output.TextPage;
import io.sparktriage.internal.output.TextPage.Span;
import io.sparktriage.internal.source.codec.Content;
import io.sparktriage.report.ReportOptions;
import io.sparktriage.scan.ScanRow;
import io.sparktriage.scan.ScanSummary;
import io.sparktriage.scan.ScanWriter;
import java.io.IOException;
import java.util.List;

/** The summary in a terminal, or in the mail that cron sends. */
public final class SummaryText implements ScanWriter, SummaryCanvas {
    private final TextPage page;
    private final Document document;
    private final ListLimits limits;

    public SummaryText(Appendable out, ReportOptions options) {
        this.page = new TextPage(out, options);
        this.document = new TextDocument(page);
        this.limits = new ListLimits(options);
    }

    @Override
    public void onRow(ScanRow row) {}

    @Override
    public void finish(ScanSummary scanned) throws IOException {
        Summary summary = Summary.of(scanned);
        Headlines headlines = new Headlines(summary);
        page.paragraph(0, Style.BOLD, headlines.runs());
        for (Span sentence : headlines.sentences(false)) {
            page.paragraph(0, sentence.style(), sentence.text());
        }
        SummaryLayout layout = new SummaryLayout(summary, this, limits.options());
        layout.rankings();
        layout.trouble();
        layout.remedies();
        layout.rest();
    }

    @Override
    public void section(Section section, Content content) throws IOException {
        document.heading(section.heading());
        content.write(document);
    }

    @Override
    public void table(Section section, String noun, List<String> head, List<List<Cell>> rows, String note)
            throws IOException {
        List<List<Cell>> listed = limits.first(rows);
        document.heading(section.heading());
        document.table(
                head,
                listed.stream()
                        .map(row -> row.stream().map(Cell::text).toList())
                        .toList());
        limits.more(document, rows.size() - listed.size(), noun);
        if (!note.isEmpty()) {
            document.paragraph(Style.FAINT, note);
        }
    }

    @Override
    public String anchorOfRun(String path) {
        return "";
    }

    @Override
    public String anchorOfJob(JobId job, String pathOfRun) {
        return "";
    }
}
