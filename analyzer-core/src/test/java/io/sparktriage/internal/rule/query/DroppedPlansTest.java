package io.sparktriage.internal.rule.query;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparktriage.SparkTriage;
import io.sparktriage.internal.reader.eventlog.LogBuilder;
import io.sparktriage.internal.reader.eventlog.PlanBuilder;
import io.sparktriage.internal.rule.slow.Analysis;
import io.sparktriage.report.NotChecked;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The reader keeps only so many plans, and the rules on operators must not pass over the others in silence. */
class DroppedPlansTest {
    @Test
    void theRulesOnOperatorsSayThatTheyDidNotSeeMostOfTheWork() {
        assertThat(unexamined(100)).contains("nested-loop-join");
    }

    @Test
    void queriesThatTookLittleOfTheTimeAreNotWorthAMention() {
        assertThat(unexamined(36_000_000)).isEmpty();
    }

    /** Returns the rules that missed plans, in a log of one query of this length and thousands that take 100 ms. */
    private static List<String> unexamined(long firstQueryMs) {
        LogBuilder log = new LogBuilder().executors(1, 1);
        for (int id = 0; id < 4_000; id++) {
            PlanBuilder plan = new PlanBuilder("Scan csv");
            for (int step = 0; step < 4; step++) {
                plan = new PlanBuilder("Filter", "Filter " + id + " x".repeat(250), plan);
            }
            log.query(plan).job().stage().runs(plan).task(id == 0 ? firstQueryMs : 100);
        }
        return Analysis.of(log.text(), SparkTriage.create()).report().notChecked().stream()
                .filter(rule -> rule.reason().contains("too many plans"))
                .map(NotChecked::rule)
                .toList();
    }
}
