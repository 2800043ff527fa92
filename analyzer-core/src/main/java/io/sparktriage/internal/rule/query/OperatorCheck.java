package io.sparktriage.internal.rule.query;

import io.sparktriage.internal.fact.plan.ExecutedPlan;
import io.sparktriage.internal.fact.plan.Plans;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Results;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.StageStatus;
import io.sparktriage.rule.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A rule that looks at one operator at a time. Its findings name their group, so that a loop makes one finding. */
abstract class OperatorCheck extends Check {
    /** The log cannot tell a smaller saving from noise. */
    private static final long LEAST_DELAY_MS = 1_000;

    private static final int MOST_FINDINGS = 8;

    /** Queries that take less than this share of all queries' time cannot hide a fault that would be worth a warning. */
    private static final double NOTABLE_SHARE = 0.05;

    OperatorCheck(Rule rule, Chart chart) {
        super(rule, chart);
    }

    /** Returns whether an operator is of the kind that the rule judges. This is asked of all, and must be quick. */
    abstract boolean concerns(PlanNode node);

    /** Returns what the rule sees in an operator, given the stage that mostly ran it. */
    abstract @Nullable FindingBuilder inspect(Context context, ExecutedPlan plan, PlanNode node, Stage stage);

    /** Returns what the rule sees in stages that ran no query. */
    List<FindingBuilder> inspectWithoutPlans(Context context) {
        return List.of();
    }

    /** Returns whether a finding is reported even if it promises no saving. */
    boolean isWorthANote(FindingBuilder finding) {
        return false;
    }

    @Override
    public final void run(Context context, Results results) {
        Map<String, List<FindingBuilder>> groups = new LinkedHashMap<>();
        Set<Integer> uncounted = new LinkedHashSet<>();
        ExecutedPlan.stagesByQuery(context).forEach((query, stages) -> {
            PlanNode top = Objects.requireNonNull(query.plan());
            List<PlanNode> nodes = new ArrayList<>();
            Plans.walk(top, (node, depth) -> {
                if (concerns(node)) {
                    nodes.add(node);
                }
            });
            if (nodes.isEmpty()) {
                return;
            }
            ExecutedPlan plan = new ExecutedPlan(top, stages);
            for (PlanNode node : nodes) {
                Stage stage = plan.mainStage(node);
                FindingBuilder seen = stage == null ? null : inspect(context, plan, node, stage);
                if (seen != null) {
                    groups.computeIfAbsent(String.valueOf(seen.group()), unused -> new ArrayList<>())
                            .add(seen.operator(node).evidence("queryId", query.id()));
                } else if (stage != null
                        && Plans.rows(node) < 0
                        && stage.summary().status() == StageStatus.ACTIVE) {
                    uncounted.add(stage.id());
                }
            }
        });
        for (FindingBuilder seen : inspectWithoutPlans(context)) {
            groups.computeIfAbsent(String.valueOf(seen.group()), unused -> new ArrayList<>())
                    .add(seen);
        }
        groups.values().stream()
                .filter(group -> delayMs(group) >= LEAST_DELAY_MS || isWorthANote(group.get(0)))
                .sorted(Comparator.comparingLong(group -> -delayMs(group)))
                .limit(MOST_FINDINGS)
                .forEachOrdered(group -> group.forEach(results::add));
        if (!uncounted.isEmpty()) {
            results.notChecked(
                    "the log has no row counts for " + Units.list("stage", uncounted) + ", which did not end");
        } else if (plansAreLost(context)) {
            results.notChecked("the log has no query plans");
        } else if (droppedPlansMatter(context)) {
            results.notChecked("the log has too many plans to keep, so its shorter queries were not examined");
        }
    }

    /** The reader keeps the plans of only the longest queries once they take too much memory. */
    private static boolean droppedPlansMatter(Context context) {
        long allMs = 0;
        long droppedMs = 0;
        for (Query query : context.application().queries()) {
            allMs += query.durationMs();
            droppedMs += query.plan() == null && query.planOperators() > 0 ? query.durationMs() : 0;
        }
        return droppedMs >= LEAST_DELAY_MS && droppedMs >= NOTABLE_SHARE * allMs;
    }

    private static boolean plansAreLost(Context context) {
        List<Query> queries = context.application().queries();
        return !queries.isEmpty() && queries.stream().allMatch(query -> query.plan() == null);
    }

    private static long delayMs(List<FindingBuilder> group) {
        return group.stream()
                .flatMap(finding -> finding.stageDelays().values().stream())
                .mapToLong(Long::longValue)
                .sum();
    }
}
