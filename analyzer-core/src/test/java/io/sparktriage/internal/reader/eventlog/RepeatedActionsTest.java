package io.sparktriage.internal.reader.eventlog;

import static io.sparktriage.rule.TaskMetric.DISK_SPILLED_BYTES;
import static io.sparktriage.rule.TaskMetric.GC_MS;
import static io.sparktriage.rule.TaskMetric.INPUT_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.sparktriage.internal.catalogue.Catalogue;
import io.sparktriage.internal.diagnosis.Checks;
import io.sparktriage.internal.diagnosis.Diagnoser;
import io.sparktriage.internal.diagnosis.Diagnosis;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.source.LogTexts;
import io.sparktriage.report.ApplicationStatus;
import io.sparktriage.report.Finding;
import io.sparktriage.source.Limits;
import io.sparktriage.source.LogSource;
import io.sparktriage.source.ProgressListener;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the report on a log that was summed up against the report on the whole log. */
class RepeatedActionsTest {
    private static final int ROUNDS = 5_000;
    private static final int ROOM = 2_500;
    private static final String LINE = "count at Job.scala:7";

    private final LogBuilder log = new LogBuilder().executors(2, 4);
    private final Random random = new Random(7);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLoopKeepsItsCountItsTotalsAndItsSaving(boolean ofQueries) throws IOException {
        for (int round = 0; round < ROUNDS; round++) {
            PlanBuilder plan = new PlanBuilder("Range");
            StageBuilder stage =
                    ofQueries ? log.query(plan).description(LINE).job().stage().runs(plan) : log.stage();
            stage.name(LINE)
                    .tasks(
                            1,
                            80 + random.nextInt(200),
                            task -> task.set(GC_MS, 5).set(INPUT_BYTES, 100));
        }
        Application summed = summedUp();
        Diagnosis whole = diagnose(log.build());
        Diagnosis brief = diagnose(summed);

        assertThat(summed.stages()).hasSizeLessThan(ROOM);
        assertThat(summed.jobs()).hasSameSizeAs(summed.stages());
        assertThat(summed.summed().count()).isEqualTo(ROUNDS - summed.stages().size());
        assertThat(summed.summed().totals().sum(INPUT_BYTES))
                .isEqualTo(100 * summed.summed().count());
        assertThat(summed.warnings()).singleElement().asString().contains("too long for this heap", "-Xmx");
        assertThat(brief.time()).isEqualTo(whole.time());
        Finding loop = brief.findings().get(0);
        assertThat(loop.summary())
                .contains("5,000 small")
                .isEqualTo(whole.findings().get(0).summary());
        assertThat(loop.estimatedSavingMs())
                .isCloseTo(whole.findings().get(0).estimatedSavingMs(), withinPercentage(3));
    }

    @Test
    void theWallTimeOfActionsThatOverlapIsCountedOnce() throws IOException {
        for (int round = 0; round < ROUNDS; round++) {
            log.stage().name(LINE).startAt(round * 250L).tasks(1, 50 + random.nextInt(600));
        }

        assertThat(diagnose(summedUp()).time()).isEqualTo(diagnose(log.build()).time());
    }

    @Test
    void aTimerIsStillNoLoopAndTheTimeLeftOutIsNotCalledIdle() throws IOException {
        for (int round = 0; round < ROUNDS; round++) {
            log.stage().name(LINE).startAt(round * 1_000L).tasks(1, 100 + random.nextInt(400));
        }
        Diagnosis brief = diagnose(summedUp());

        assertThat(brief.findings()).extracting(Finding::rule).doesNotContain("driver-loop", "idle-executors");
        assertThat(brief.notChecked())
                .anyMatch(rule ->
                        rule.rule().equals("idle-executors") && rule.reason().startsWith("repetitions were summed up"));
    }

    @Test
    void whatIsUnusualInTheMiddleIsKeptAndStandsOnlyForItself() throws IOException {
        rounds(ROUNDS / 2);
        StageBuilder slow = log.stage().name(LINE).tasks(1, 60_000);
        StageBuilder spilling = log.stage().name(LINE).tasks(1, 100, task -> task.set(DISK_SPILLED_BYTES, 1));
        StageBuilder elsewhere = log.stage().name("collect at Job.scala:9").tasks(1, 100);
        StageBuilder retried = log.stage().name(LINE);
        retried.task(100).exception("java.io.IOException", "once");
        retried.task(100).partition(0);
        rounds(ROUNDS / 2);

        assertThat(summedUp().stages())
                .filteredOn(stage -> stage.weight().count() == 1)
                .extracting(Stage::id)
                .containsExactly(slow.id(), spilling.id(), elsewhere.id(), retried.id());
    }

    @Test
    void aStageThatRanAgainLaterIsKeptWithBothAttempts() throws IOException {
        rounds(ROUNDS / 2);
        StageBuilder first = log.stage().name(LINE).tasks(1, 100);
        first.retry().tasks(1, 100);
        rounds(ROUNDS / 2);
        Application summed = summedUp();

        assertThat(summed.stages())
                .filteredOn(stage -> stage.id() == first.id())
                .hasSize(2);
        assertThat(diagnose(summed).time()).isEqualTo(diagnose(log.build()).time());
    }

    @Test
    void aFailureAtTheEndIsDiagnosedAsInTheWholeLog() throws IOException {
        rounds(ROUNDS);
        String reason = "Job aborted due to stage failure: java.lang.ArithmeticException: / by zero";
        StageBuilder last = log.job().failed(reason).stage().name(LINE).failed(reason);
        last.task(100).exception("java.lang.ArithmeticException", "/ by zero");
        Diagnosis brief = diagnose(summedUp());

        assertThat(brief.application().status()).isEqualTo(ApplicationStatus.FAILED);
        assertThat(brief.rootCause()).isEqualTo(diagnose(log.build()).rootCause());
    }

    @Test
    void aLogThatFitsIsLeftWhole() throws IOException {
        rounds(ROOM);
        Application application = summedUp();

        assertThat(application.summed()).isNull();
        assertThat(application.stages()).hasSize(ROOM);
        assertThat(application.warnings()).isEmpty();
    }

    private static Diagnosis diagnose(Application application) throws IOException {
        return new Diagnoser(Checks.all(), List.of(), Set.of(), Map.of(), Catalogue.BUILT_IN)
                .diagnose(application, Optional.empty());
    }

    private void rounds(int count) {
        for (int round = 0; round < count; round++) {
            log.stage().name(LINE).tasks(1, 100);
        }
    }

    private Application summedUp() throws IOException {
        LogSource source =
                LogSource.of("log", new ByteArrayInputStream(log.text().getBytes(StandardCharsets.UTF_8)));
        return EventLogParser.parseWithRoomFor(ROOM, LogTexts.of(source, Limits.defaults(), ProgressListener.NONE));
    }
}
