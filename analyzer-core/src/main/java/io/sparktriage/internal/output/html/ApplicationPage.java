package io.sparktriage.internal.output.html;

import static io.sparktriage.internal.output.html.Element.tag;

import io.sparktriage.internal.output.Wording;
import io.sparktriage.internal.output.application.Detail;
import io.sparktriage.internal.output.application.Headline;
import io.sparktriage.internal.output.application.Outline;
import io.sparktriage.internal.output.application.ReportLayout;
import io.sparktriage.internal.output.application.TimeSection;
import io.sparktriage.internal.report.FinishedReport;
import io.sparktriage.internal.report.RunDetails;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ApplicationInfo;
import io.sparktriage.report.Finding;
import io.sparktriage.report.ReportOptions;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** One application: the verdict and the settings to copy, then the pictures and tables behind them. */
public final class ApplicationPage {
    private static final int MOST_PICTURED = 24;
    private static final int MOST_FINDINGS = 100;
    private static final int MOST_STAGE_BARS = 800;

    private final FinishedReport report;
    private final RunDetails run;
    private final ApplicationInfo application;
    private final Outline outline;
    private final Page page;
    private final SparkUi sparkUi;
    private final ReportOptions options;

    private ApplicationPage(FinishedReport report, ReportOptions options) {
        this.sparkUi = new SparkUi(options.sparkUi());
        this.options = options;
        this.report = report;
        this.run = report.details();
        this.application = report.application();
        this.outline = Outline.of(report.rootCause(), report.findings());
        this.page = new Page(Units.shorten(Wording.title(application), 200));
    }

    public static void write(FinishedReport report, ReportOptions options, Appendable out) throws IOException {
        new ApplicationPage(report, options).build().write(out);
    }

    private Page build() throws IOException {
        Headline headline = Headline.of(report);
        page.header(
                Parts.badge(application, headline.outcome()),
                sparkUi.application(),
                headline.facts().stream().map(Parts::brief).toArray(String[]::new));
        page.add(Parts.warnings(report.warnings()));
        verdict();
        boolean hasTasks = !run.application().text().alone();
        if (hasTasks) {
            time();
            timeline();
        }
        QuerySection queries = new QuerySection(run, sparkUi);
        findings(queries);
        if (!StreamCharts.withBatches(run).isEmpty()) {
            page.section("streams", "Streams", StreamCharts.section(run));
        }
        if (!queries.isEmpty()) {
            page.section("queries", "Queries", queries.element());
        }
        if (!run.stages().isEmpty()) {
            page.section("stages", "Stages", StageTable.of(run, sparkUi));
        }
        if (hasTasks && !run.application().executors().isEmpty()) {
            page.section("executors", "Executors", ExecutorTable.of(run, sparkUi));
        }
        page.section("settings", "Settings", SettingTable.of(run.settings()));
        return page;
    }

    private void verdict() throws IOException {
        Element verdict = tag("section.card.verdict").set("id", "verdict");
        ReportLayout layout = new ReportLayout(report, new HtmlDocument(verdict), Detail.CARD, options);
        layout.verdict();
        layout.footer();
        Element change = tag("section.card").set("id", "change");
        new ReportLayout(report, new HtmlDocument(change), Detail.CARD, options).settings();
        page.add(report.settings().isEmpty() ? verdict : tag("div.split", verdict, change));
    }

    private void time() throws IOException {
        Element content = Element.group();
        TimeSection.write(report, new HtmlDocument(content));
        if (!content.isEmpty()) {
            page.add(tag("section.card.time", content).set("id", "time"));
        }
    }

    private void timeline() {
        TimelineCharts charts = new TimelineCharts(run);
        page.section(
                "timeline",
                "Timeline",
                tag(
                        "div.card.aligned",
                        run.stages().isEmpty()
                                ? Element.group()
                                : charts.stages(run.flaggedStageIds(), "stage with a finding", MOST_STAGE_BARS),
                        charts.cores(
                                "Busy and held cores",
                                run.application().startTime(),
                                run.application().endTime())));
    }

    private void findings(QuerySection queries) {
        Pictures pictures = new Pictures(run);
        List<Finding> findings = report.findings();
        Element major = Element.group();
        Element minor = Element.group();
        for (int index = 0; index < Math.min(MOST_FINDINGS, findings.size()); index++) {
            Finding finding = findings.get(index);
            String cost = index == 0 && outline.cause().isPresent()
                    ? "the root cause"
                    : Wording.cost(finding, application.durationMs());
            Element words = tag(
                    "div",
                    Findings.head(finding, cost),
                    Findings.body(finding),
                    queries.planLink(finding),
                    Findings.evidence(finding));
            Optional<Element> picture = index < MOST_PICTURED ? pictures.of(finding) : Optional.empty();
            Element card = picture.map(figure -> tag("article.card.split.even", words, tag("div", figure)))
                    .orElseGet(() -> tag("article.card", words));
            (outline.minor().contains(finding) ? minor : major).add(card.set("id", "finding-" + index));
        }
        Element unchecked = tag("dl.pairs");
        Wording.notChecked(report.notChecked())
                .forEach((reason, rules) -> unchecked.add(tag("dt", String.join(", ", rules)), tag("dd", reason)));
        if (!findings.isEmpty() || !report.notChecked().isEmpty()) {
            page.section(
                    "findings",
                    "Findings",
                    major,
                    outline.minor().isEmpty()
                            ? Element.group()
                            : Parts.folded(Units.count(outline.minor().size(), "minor note"), minor),
                    Parts.omitted(MOST_FINDINGS, findings.size(), "costliest"),
                    report.notChecked().isEmpty()
                            ? Element.group()
                            : Parts.folded(
                                    Units.count(report.notChecked().size(), "rule") + " could not be checked",
                                    unchecked));
        }
    }
}
