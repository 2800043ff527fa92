package io.sparktriage.gc;

import static io.sparktriage.gc.Logs.durations;
import static io.sparktriage.gc.Logs.report;
import static io.sparktriage.gc.Logs.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.sparktriage.gc.report.Collector;
import io.sparktriage.gc.report.GcReport;
import io.sparktriage.gc.report.GcRun;
import io.sparktriage.gc.report.Occupancy;
import io.sparktriage.gc.report.Pause;
import io.sparktriage.gc.report.PauseKind;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnifiedFormatTest {
    private static final Pattern PAUSE_END =
            Pattern.compile("GC\\(\\d+\\) (?:[YyO]: )?Pause .* ([\\d.]+)ms$", Pattern.MULTILINE);

    @ParameterizedTest
    @CsvSource({
        "jdk17-parallel-oom-stdout.log, PARALLEL",
        "jdk17-g1-humongous.log, G1",
        "jdk17-shenandoah.log, SHENANDOAH",
        "jdk17-zgc.log, ZGC",
        "jdk25-zgc.log, ZGC",
        "jdk25-g1-oom.log, G1",
        "jdk25-serial-stdout.log, SERIAL"
    })
    void agreesWithAPlainCountOfARealLog(String name, Collector collector) {
        String log = Logs.text(name);
        List<Double> printed = PAUSE_END
                .matcher(log)
                .results()
                .map(match -> Double.valueOf(match.group(1)))
                .toList();

        GcRun run = run(log);

        assertThat(printed).isNotEmpty();
        assertThat(durations(run)).isEqualTo(printed);
        assertThat(run.fullGcCount())
                .isEqualTo(Pattern.compile("Pause Full .*ms")
                        .matcher(log)
                        .results()
                        .count());
        assertThat(run.collector()).isEqualTo(collector);
        assertThat(run.maxHeapBytes()).hasValue(48L << 20);
    }

    @Test
    void readsEverySubsetOfDecorators() {
        String[] decorators = {
            "[2024-03-01T12:00:02.500+0200]",
            "[2024-03-01T10:00:02.500+0000]",
            "[2.500s]",
            "[1709287202500ms]",
            "[2500ms]",
            "[987654321000000ns]",
            "[2500000000ns]",
            "[worker-7.example]",
            "[4242]",
            "[4250 ]",
            "[info ]",
            "[gc     ]"
        };
        for (int subset = 0; subset < 1 << decorators.length; subset++) {
            StringBuilder prefix = new StringBuilder();
            for (int index = 0; index < decorators.length; index++) {
                prefix.append((subset >> index & 1) == 1 ? decorators[index] : "");
            }
            GcRun run =
                    run((prefix + " GC(0) Pause Young (Normal) (G1 Evacuation Pause) 20M->5M(64M) 500.000ms").strip());

            assertThat(durations(run)).as("%s", prefix).containsExactly(500.0);
            if ((subset & 0b1010100) != 0) {
                assertThat(run.pauses().get(0).startMs()).as("%s", prefix).isCloseTo(2000, within(0.001));
            }
            if ((subset & 0b1011) != 0) {
                assertThat(run.clockOrigin()
                                .orElseThrow()
                                .plusMillis(Math.round(run.pauses().get(0).startMs())))
                        .as("%s", prefix)
                        .isEqualTo(Instant.parse("2024-03-01T10:00:02Z"));
            }
        }
    }

    @Test
    void theLinesOnPhasesStillMoveTheClock() {
        GcRun run = run("""
                [1.000s][info ][gc       ] GC(0) Pause Young (Normal) (G1 Evacuation Pause) 20M->5M(64M) 2.000ms
                [2.000s][info ][gc,phases] GC(1)   Evacuate Collection Set: 0.9ms
                [2.000s][debug][gc,phases] GC(1)     Object Copy (ms): Min: 0.0
                [2.000s][info ][gc,phases] GC(1)   Other: 0.2ms
                [2.000s][info ][gc       ] GC(1) Pause Young (Normal) (G1 Evacuation Pause) 20M->5M(64M) 3.000ms
                [3.000s][debug][gc,phases] GC(2)     Object Copy (ms): Min: 0.0
                [4.000s][debug][gc,phases] GC(2)     Termination (ms): Min: 0.0
                """);

        assertThat(durations(run)).containsExactly(2.0, 3.0);
        assertThat(run.pauses().get(1).startMs()).isEqualTo(1997);
        assertThat(run.span().orElseThrow().endMs()).isEqualTo(4000);
    }

    @Test
    void aLineThatRepeatsTheTimeBeforeItIsReadWithItsOwnTags() {
        GcRun run = run("""
                [0.001s][info][gc,init  ] Max Capacity: 100M
                [1.000s][info][gc,phases] GC(0)   Subphase 0.005ms
                [1.000s][info][gc,heap  ] GC(0)      Live:         -        30M (30%)   30M (30%)   30M (30%)
                [1.000s][info][gc       ] GC(0) Garbage Collection (Allocation Rate) 98M(98%)->96M(96%)
                """);

        // Without its line on live data, the heap would seem saturated.
        assertThat(run.collector()).isEqualTo(Collector.ZGC);
        assertThat(Logs.rules(run)).isEmpty();
    }

    @Test
    void turnsG1RegionsIntoGenerationsEvenWithoutTheHeader() {
        Pause pause = run("""
                [9,100s][info][gc,heap] GC(7) Eden regions: 10->0(12)
                [9,100s][info][gc,heap] GC(7) Survivor regions: 1->2(2)
                [9,100s][info][gc,heap] GC(7) Old regions: 8->9
                [9,100s][info][gc,heap] GC(7) Humongous regions: 1->1
                [9,100s][info][gc     ] GC(7) Pause Young (Mixed) (G1 Evacuation Pause) 77M->45M(400M) 3,500ms
                """).pauses().get(0);

        assertThat(pause.kind()).isEqualTo(PauseKind.MIXED);
        assertThat(pause.cause()).isEqualTo("G1 Evacuation Pause");
        assertThat(pause.durationMs()).isEqualTo(3.5);
        assertThat(pause.young()).hasValue(new Occupancy(44L << 20, 8L << 20, 56L << 20));
        assertThat(pause.old()).hasValue(new Occupancy(36L << 20, 40L << 20, 344L << 20));
    }

    @Test
    void aFullPauseInsideAYoungOneCountsOnceWithOrWithoutStartLines() {
        String ends = """
                [1.010s] GC(1) Pause Full (Allocation Failure) 60M->6M(61M) 9.000ms
                [1.011s] GC(0) Pause Young (Allocation Failure) 60M->6M(61M) 11.000ms
                """;
        String starts = """
                [1.000s] GC(0) Pause Young (Allocation Failure)
                [1.001s] GC(1) Pause Full (Allocation Failure)
                """;
        for (String log : List.of(ends, starts + ends)) {
            assertThat(durations(run(log))).containsExactly(11.0);
            assertThat(run(log).fullGcCount()).isEqualTo(1);
        }
    }

    @Test
    void aYoungPauseDuringACmsCycleIsNotNestedInTheRemark() {
        GcRun run = run("""
                [1.000s] GC(5) Pause Initial Mark 30M->30M(61M) 1.000ms
                [1.100s] GC(6) Pause Young (Allocation Failure) 40M->32M(61M) 2.000ms
                [1.200s] GC(7) Pause Young (CMS Final Remark) 36M->32M(61M) 3.000ms
                [1.202s] GC(5) Pause Remark 36M->32M(61M) 5.000ms
                """);

        assertThat(durations(run)).containsExactly(1.0, 2.0, 5.0);
    }

    @Test
    void findsLinesBehindOtherOutput() {
        GcRun run = run("""
                [Stage 1:==>   (1 + 2) / 8]\r[1.000s][info][gc] GC(0) Pause Young (Ergonomics) 9M->1M(64M) 1.000ms
                2024-03-01T10:00:00.123456789Z stdout F [2.000s][info][gc] GC(1) Pause Young (Ergonomics) 9M->1M(64M) 2.000ms
                [2024-03-01T10:00:00.000+0000] [INFO] Using G1 would be better
                rows[3]=7[3.000s][info][gc] GC(2) Pause Young (Ergonomics) 9M->1M(64M) 3.000ms
                """);

        assertThat(durations(run)).containsExactly(1.0, 2.0, 3.0);
        assertThat(run.collector()).isEqualTo(Collector.PARALLEL);
    }

    @Test
    void onlyTheJvmsOwnErrorCounts() {
        String pause = "[1.000s] GC(0) Pause Young (Ergonomics) 9M->1M(64M) 1.000ms\n";

        assertThat(run(Logs.text("jdk17-parallel-oom-stdout.log")).outOfMemoryError())
                .isPresent();
        assertThat(run(pause + "# java.lang.OutOfMemoryError: password=hunter2\n")
                        .outOfMemoryError())
                .hasValue("other");
        assertThat(run(pause + """
                exec java -XX:OnOutOfMemoryError='kill %p'
                WARN Lost task 1.0 in stage 2.0: java.lang.OutOfMemoryError: Java heap space
                """).outOfMemoryError()).isEmpty();
    }

    @Test
    void warnsOfLinesItCannotReadWithoutQuotingThem() {
        GcReport report = report("""
                [1.000s][info][gc] GC(0) Pause Young (\033[2Jsecret) 9M->1M(64M) 1.000ms
                [2.000s][info][gc] GC(1) Pause Young (Ergonomics) 9M->secret
                [3.000s][info][gc] GC(2) Pause Novel 1.000ms
                """);

        assertThat(report.runs().get(0).pauses()).extracting(Pause::cause).containsExactly("");
        assertThat(report.warnings())
                .containsExactly("gc.log: 2 lines look like GC output but were not understood: lines 2, 3");
    }
}
