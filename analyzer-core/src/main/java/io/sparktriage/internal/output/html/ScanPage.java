package io.sparktriage.internal.output.html;

import static io.sparktriage.internal.output.html.Element.tag;

import io.sparktriage.internal.diagnosis.scan.summary.JobId;
import io.sparktriage.internal.diagnosis.scan.summary.Summary;
import io.sparktriage.internal.diagnosis.scan.summary.Window;
import io.sparktriage.internal.output.TextPage.Span;
import io.sparktriage.internal.output.scan.Headlines;
import io.sparktriage.internal.output.scan.ListLimits;
import io.sparktriage.internal.output.scan.SummaryCanvas;
import io.sparktriage.internal.output.scan.SummaryLayout;
import io.sparktriage.internal.source.codec.Content;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ReportOptions;
import io.sparktriage.scan.ScanRow;
import io.sparktriage.scan.ScanSummary;
import io.sparktriage.scan.ScanWriter;
import io.sparktriage.source.HistoryServer;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A scan's summary as a page, with charts of the days and of each job's history, and the applications behind it. */
public final class ScanPage implements ScanWriter {
    private final Appendable out;
    private final ReportOptions options;
    private final RunLinks links;
    private final ApplicationList applications;

    public ScanPage(Appendable out, ReportOptions options, Optional<HistoryServer> server) {
        this.out = out;
        this.options = options;
        this.links = new RunLinks(server);
        this.applications = new ApplicationList(links);
    }

    @Override
    public void onRow(ScanRow row) {
        if (row instanceof ScanRow.Analyzed analyzed) {
            applications.add(analyzed);
        }
    }

    @Override
    public void finish(ScanSummary scanned) throws IOException {
        Summary summary = Summary.of(scanned);
        ScanSummary.Totals totals = summary.totals();
        Element list = applications.build(summary);
        JobCharts jobs = new JobCharts(summary, links);
        Page page = new Page("Scan of " + Units.count(totals.runs(), "application"));
        page.header(
                totals.cancelled() ? tag("span.badge.incomplete", "stopped before the end") : Element.group(),
                period(summary.window()));
        page.add(headlines(summary));

        SummaryLayout layout = new SummaryLayout(summary, new Canvas(page, applications, jobs), options);
        layout.rankings();
        layout.trouble();
        if (summary.days().size() > 1) {
            page.section("trends", "Days", "By day", new DayCharts(summary).element());
        }
        layout.remedies();
        if (!summary.histories().isEmpty()) {
            page.section("histories", "History", "Each job's history", jobs.element());
        }
        layout.rest();
        if (totals.runs() > 0) {
            page.section("applications", "Applications", list);
        }
        page.write(out);
    }

    private static String period(Window window) {
        return window.firstStart()
                .flatMap(first ->
                        window.lastEnd().map(last -> Parts.minute(first) + " to " + Parts.minute(last) + " UTC"))
                .orElse("");
    }

    private static Element headlines(Summary summary) {
        Headlines headlines = new Headlines(summary);
        Element card = tag("div.card", tag("p.lead", headlines.runs())).set("id", "headlines");
        for (Span sentence : headlines.sentences(true)) {
            String element = switch (sentence.style()) {
                case FAINT -> "p.note";
                case CAUTION -> "p.caution";
                default -> "p";
            };
            card.add(tag(element, sentence.text()));
        }
        return card;
    }

    private record Canvas(Page page, ApplicationList applications, JobCharts jobs) implements SummaryCanvas {
        @Override
        public void section(Section section, Content content) throws IOException {
            Element card = tag("div.card.entries");
            content.write(new HtmlDocument(card));
            page.section(section.id(), section.label(), section.heading(), card);
        }

        @Override
        public void table(Section section, String noun, List<String> head, List<List<Cell>> rows, String note) {
            List<List<Cell>> first = new ListLimits(ReportOptions.defaults()).first(rows);
            List<List<Cell>> others = rows.subList(first.size(), rows.size());
            page.section(
                    section.id(),
                    section.label(),
                    section.heading(),
                    table(noun + "-table", section, head, first),
                    others.isEmpty()
                            ? Element.group()
                            : Parts.folded(
                                    Units.count(others.size(), "more " + noun),
                                    table("more-" + noun + "-table", section, head, others)),
                    note.isEmpty() ? Element.group() : tag("p.note", note));
        }

        private static Element table(String id, Section section, List<String> head, List<List<Cell>> rows) {
            String[] columns = IntStream.range(0, head.size())
                    .mapToObj(column -> (rows.get(0).get(column).value().isPresent() ? "#" : "") + head.get(column))
                    .toArray(String[]::new);
            Table table = new Table(id, section.heading(), columns);
            for (List<Cell> row : rows) {
                table.add(tag("tr", row.stream().map(Canvas::cell).toArray(Element[]::new)));
            }
            return table.element();
        }

        private static Element cell(Cell cell) {
            if (cell.value().isPresent()) {
                // A table sorts by whole numbers, and money has fractions.
                return Table.number(Math.round(10_000 * cell.value().get()), cell.text());
            }
            return cell.anchor().isEmpty()
                    ? Table.text(cell.text())
                    : tag("td", tag("a", cell.text()).set("href", "#" + cell.anchor()));
        }

        @Override
        public String anchorOfRun(String path) {
            return applications.anchor(path);
        }

        @Override
        public String anchorOfJob(JobId job, String pathOfRun) {
            return jobs.anchor(job).orElse(applications.anchor(pathOfRun));
        }
    }
}
