package io.sparktriage.internal.rule.slow.driver;

import io.sparktriage.internal.fact.driver.PlanningGaps;
import io.sparktriage.internal.fact.driver.PlanningGaps.Planned;
import io.sparktriage.internal.fact.plan.Plans;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.operator.OperatorKind;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Results;
import io.sparktriage.internal.rule.stage.QueryNames;
import io.sparktriage.internal.rule.stage.SharedFacts;
import io.sparktriage.internal.rule.stage.Snippets;
import io.sparktriage.internal.text.Units;
import io.sparktriage.rule.Rule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** A driver that works alone for long next to a query with a huge plan. The log does not time planning, so this infers it. */
public final class SlowPlanning extends Check {

    /** Nobody writes out a union of so many inputs, so it was built in a loop. This only chooses the advice. */
    private static final int MANY_UNION_INPUTS = 20;

    private static final Rule RULE = new Rule(
            "slow-planning",
            Rule.Category.SLOW,
            "The driver spends a long time with no job running, next to a query whose plan has hundreds"
                    + " of operators or computed columns.",
            "Replace a chain of withColumn calls with one select, and a chain of unions with one read. In"
                    + " an iterative job, call checkpoint() every few rounds.",
            SharedFacts.PLANNING_THRESHOLDS);

    public SlowPlanning() {
        super(RULE, Chart.CORES_IN_RUN);
    }

    @Override
    public void run(Context context, Results results) {
        if (context.application().partial() && !context.application().queries().isEmpty()) {
            results.notChecked(context.doubtAboutGaps());
        }
        SharedFacts.planningGaps(context).bySite().forEach(site -> results.add(describe(context, site)));
    }

    private static FindingBuilder describe(Context context, List<Planned> site) {
        Planned worst = Collections.max(site, Comparator.comparingLong(Planned::driverMs));
        Query query = worst.query();
        boolean wide = SharedFacts.planningGaps(context).isWide(query);
        int firstSize = site.get(0).query().planOperators();
        int lastSize = site.get(site.size() - 1).query().planOperators();
        long driverMs = site.stream().mapToLong(Planned::driverMs).sum();
        FindingBuilder finding = new FindingBuilder(
                        RULE, "The driver is slow to plan the " + QueryNames.of(context, query))
                .detail("Its plan "
                        + (wide
                                ? "computes about " + Units.count(query.planComputedColumns(), "column")
                                : "has " + Units.count(query.planOperators(), "operator"))
                        + ", and the driver worked alone for " + Units.duration(worst.driverMs())
                        + " before its stages: most likely building and optimizing that plan.")
                .evidence("queryId", query.id())
                .evidence("planOperators", query.planOperators())
                .evidence("computedColumns", query.planComputedColumns())
                .evidence("driverOnlyMs", driverMs)
                .at(worst.action().userCode())
                .delaysApplication(PlanningGaps.excessMs(site))
                .wastesCores(site.stream()
                                .flatMap(planned -> planned.spans().stream())
                                .mapToLong(span -> context.timeline().slots().integral(span.from(), span.to()))
                                .sum()
                        * context.timeline().coresPerTask());
        if (site.size() > 1) {
            finding.detail(Units.count(site.size()) + " queries from this line took " + Units.duration(driverMs)
                    + " in that way"
                    + (lastSize > firstSize
                            ? ", as the plan grew from " + Units.count(firstSize) + " to "
                                    + Units.count(lastSize, "operator") + "."
                            : "."));
        }
        Snippets code = Snippets.forDataFrames(context);
        if (wide) {
            return finding.fix("Add the columns in one select"
                            + (context.platform().atLeast(3, 3) ? " or withColumns" : "")
                            + ": each withColumn in a loop analyzes the whole plan again.")
                    .snippet(code.oneSelect());
        }
        if (isMostlyUnion(query)) {
            return finding.fix(
                    "Replace the chain of unions: pass all paths to one read, or join with a small table of the"
                            + " values that the loop runs over. If it has to stay, call checkpoint() every few dozen"
                            + " rounds.");
        }
        return finding.fix("Call checkpoint() every few rounds if a loop builds this plan; cache() does not shorten a"
                        + " plan. Otherwise use one select for a chain of withColumn, or save a step that the plan"
                        + " repeats.")
                .snippet(code.cutLineage());
    }

    private static boolean isMostlyUnion(Query query) {
        PlanNode plan = query.plan();
        List<PlanNode> unions = new ArrayList<>();
        if (plan != null) {
            Plans.walk(plan, (node, depth) -> {
                if (node.kind() == OperatorKind.UNION && node.children().size() >= MANY_UNION_INPUTS) {
                    unions.add(node);
                }
            });
        }
        return !unions.isEmpty();
    }
}
