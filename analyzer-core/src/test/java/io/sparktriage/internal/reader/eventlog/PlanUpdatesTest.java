package io.sparktriage.internal.reader.eventlog;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.source.Limits;
import java.io.IOException;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Adaptive updates, which are read late or never. */
class PlanUpdatesTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 100_000, 3_000_000, 5_000_000})
    void aDroppedStageKeepsItsPlanHoweverLongTheUpdatesAre(int padding) throws IOException {
        String text = replanned(12)
                .replace("\"sparkPlanInfo\":", "\"padding\":\"" + "x".repeat(padding) + "\",\"sparkPlanInfo\":");
        Application application = RawText.of(text).parse();

        assertThat(application.queries().get(0).plan()).hasToString("Update12");
        assertThat(application.stages().get(0).plan().operators())
                .extracting(PlanNode::name)
                .containsExactly("Scan csv");
        assertThat(ModelText.of(application))
                .isEqualTo(ModelText.of(EventLogParser.parseWithoutFastPath(RawText.of(text), Limits.defaults())));
    }

    @Test
    void aGarbledLastUpdateIsNamedAndTheOneBeforeItStands() throws IOException {
        String text = replanned(3).replace("\"nodeName\":\"Update3\"", "\"nodeName\" \"Update3\"");
        long line = text.substring(0, text.indexOf("\" \"Update3")).lines().count();
        Application application = RawText.of(text).parse();

        assertThat(application.queries().get(0).plan()).hasToString("Update2");
        assertThat(application.warnings()).singleElement().asString().contains("line " + line + " was skipped");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 4096})
    void anEventJoinedToACutUpdateIsRead(int readSize) throws IOException {
        String text = replanned(3)
                .lines()
                .map(line -> line.contains("Update2") ? line.substring(0, line.length() / 2) : line + "\n")
                .collect(Collectors.joining());
        Application application = new RawText(RawText.of(text).bytes(), readSize).parse();

        assertThat(application.queries().get(0).plan()).hasToString("Update3");
        assertThat(application.warnings()).singleElement().asString().contains("cut short");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SparkListenerTaskStart",
                "SparkListenerTaskEnd",
                "SparkListenerStageCompleted",
                "SparkListenerJobEnd"
            })
    void soIsAnEventOfAnotherKind(String kind) throws IOException {
        String whole = replanned(3);
        String update = whole.lines()
                .filter(line -> line.contains("Update2"))
                .findFirst()
                .orElseThrow();
        String start = "{\"Event\":\"" + kind;
        String cut = update.substring(0, update.length() / 2);
        Application joined = RawText.of(whole.replace(start, cut + start)).parse();

        assertThat(joined.warnings()).singleElement().asString().contains("cut short");
        assertThat(ModelText.of(joined))
                .isEqualTo(ModelText.of(EventLogParser.parseWithoutFastPath(
                        RawText.of(whole.replace(start, cut + start)), Limits.defaults())));
    }

    @Test
    void soIsAnUpdateOfAnotherQueryWhereverTheCutFalls() throws IOException {
        String whole = replanned(3);
        String update = whole.lines()
                .filter(line -> line.contains("Update2"))
                .findFirst()
                .orElseThrow();
        String other = update.replaceFirst("\"executionId\":\\d+", "\"executionId\":77")
                .replace("Update2", "Other");
        for (int lost = 1; lost <= 40; lost++) {
            Application application = RawText.of(
                            whole.replace(update, update.substring(0, update.length() - lost) + other))
                    .parse();

            assertThat(application.queries())
                    .extracting(query -> String.valueOf(query.plan()))
                    .containsExactly("Update3", "Other");
            assertThat(application.warnings()).singleElement().asString().contains("cut short");
        }
    }

    /** The first update brings the stage's operators, and the later ones have lost them. */
    private static String replanned(int updates) {
        LogBuilder log = new LogBuilder();
        PlanBuilder exchange = new PlanBuilder("Exchange", new PlanBuilder("Scan csv"));
        QueryBuilder query =
                log.query(new PlanBuilder("Start")).between(0, 1000).replanAt(0, new PlanBuilder("Sort", exchange));
        query.job().stage().runs(exchange).task(10);
        for (int update = 1; update <= updates; update++) {
            query.replanAt(500 + update, new PlanBuilder("Update" + update));
        }
        return log.text();
    }
}
