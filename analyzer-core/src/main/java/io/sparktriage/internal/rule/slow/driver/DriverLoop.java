package io.sparktriage.internal.rule.slow.driver;

import io.sparktriage.internal.fact.driver.Loop;
import io.sparktriage.internal.fact.plan.Action;
import io.sparktriage.internal.fact.timeline.Span;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Results;
import io.sparktriage.internal.rule.stage.SharedFacts;
import io.sparktriage.internal.rule.stage.Snippets;
import io.sparktriage.internal.text.Units;
import io.sparktriage.rule.Rule;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A loop on the driver that starts a small job in each round, where one job could do the work of all. */
public final class DriverLoop extends Check {

    private static final Rule RULE = new Rule(
            "driver-loop",
            Rule.Category.SLOW,
            "A loop on the driver starts many small, similar jobs one after another. Streams, timers and"
                    + " a library's own iterations do not count.",
            "Replace the loop with one grouped query or one partitioned write.",
            SharedFacts.LOOP_THRESHOLDS);

    public DriverLoop() {
        super(RULE, Chart.CORES_IN_RUN);
    }

    @Override
    public void run(Context context, Results results) {
        if (context.stages().isEmpty()) {
            results.notChecked("no task succeeded");
        }
        SharedFacts.loops(context).all().forEach(loop -> results.add(describe(context, loop)));
    }

    private static FindingBuilder describe(Context context, Loop loop) {
        Action first = loop.actions().get(0);
        String noun = first.query() == null ? "jobs" : "queries";
        long count = Action.count(loop.actions());
        double busy = loop.busyShare(context);
        FindingBuilder finding = new FindingBuilder(
                        RULE,
                        "A loop on the driver runs " + Units.count(count) + " small " + noun + ", one after another")
                .detail("The loop took " + Units.duration(loop.durationMs()) + ", and its median action took "
                        + Units.duration(loop.medianActionMs())
                        + ". Each is planned and scheduled anew, and tasks kept the cores busy for "
                        + Units.percent(busy) + " of that time.")
                .evidence("actions", count)
                .evidence("rounds", loop.rounds())
                .evidence("loopMs", loop.durationMs())
                .evidence("medianActionMs", loop.medianActionMs())
                .evidence("busyShare", busy);
        Set<String> sites = loop.actions().stream()
                .map(Action::userCode)
                .filter(Objects::nonNull)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        if (sites.size() > 1) {
            finding.detail("Each round starts them at " + Units.list("line", sites) + ".");
        }
        // One job would still do all the work, and take one round's time besides.
        double saved = Math.max(0, 1 - loop.neededShare(context) - 1.0 / loop.rounds());
        for (Stage stage : loop.stages().toList()) {
            finding.delays(stage, (long) (saved * (double) (stage.endTime() - stage.startTime())));
        }
        long stageMs = loop.total(span -> context.timeline().stages().spans(true, span.from(), span.to()).stream()
                .mapToLong(Span::length)
                .sum());
        finding.delaysApplication((long) (saved * (double) (loop.durationMs() - stageMs)))
                .at(first.userCode());
        return advise(context, loop, finding);
    }

    private static FindingBuilder advise(Context context, Loop loop, FindingBuilder finding) {
        Optional<Stage> writing =
                loop.stages().filter(stage -> stage.summary().outputBytes() > 0).findFirst();
        Snippets code = new Snippets(
                context, writing.orElse(loop.actions().get(0).stages().get(0)));
        if (loop.actions().get(0).query() == null && writing.isEmpty()) {
            finding.fix(
                    "Do all rounds in one job: key the rows by the value that the loop runs over, then use reduceByKey or countByKey.");
        } else if (writing.isPresent()) {
            finding.fix(
                            "Read all the input at once and write once, partitioned by the value that the loop runs over. In overwrite mode, set the option partitionOverwriteMode=dynamic, or the write deletes every other partition too.")
                    .snippet(code.partitionedWrite());
        } else {
            finding.fix("Replace the loop with one query that groups by the value that the loop runs over, and then"
                            + " loop over the collected result.")
                    .snippet(code.groupedQuery());
        }
        return finding.fix("Run several rounds at a time from a thread pool if they cannot be combined. If each round"
                + " needs the last one's result and the data is small, work on it in the driver.");
    }
}
