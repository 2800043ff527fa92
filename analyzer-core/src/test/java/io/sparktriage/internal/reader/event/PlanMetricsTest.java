package io.sparktriage.internal.reader.event;

import static io.sparktriage.internal.reader.json.BothCursors.REFUSED;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparktriage.internal.reader.json.BothCursors;
import io.sparktriage.internal.reader.json.JsonCursor;
import io.sparktriage.source.Limits;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Metrics that are read through the stencil of earlier ones must come to what Jackson makes of them alone. */
class PlanMetricsTest {
    private static final String SAMPLE = "[{'name':'rows','accumulatorId':12,'metricType':'sum'},"
            + "{'name':'data size','accumulatorId':13,'metricType':'size'}]";

    private static final class Reader extends BothCursors {
        private final PlanMetrics metrics = new PlanMetrics();
        private SparkPlanInfo plan = new SparkPlanInfo();

        Reader(Limits limits) {
            super(limits);
        }

        @Override
        public void read(JsonCursor json) throws IOException {
            plan = new SparkPlanInfo();
            for (String operator = json.firstField(); operator != null; operator = json.nextField()) {
                if (operator.equals("inner")) {
                    read(json);
                } else {
                    metrics.read(json, operator, plan);
                }
            }
        }

        @Override
        public String toString() {
            return IntStream.range(0, plan.metricTypes.size())
                    .mapToObj(index -> plan.accumulatorIds.get(index) + " " + plan.metricTypes.get(index).name + " "
                            + plan.metricTypes.get(index).unit)
                    .collect(Collectors.joining(", "));
        }
    }

    @Test
    void takesTheNewIds() throws IOException {
        Reader reader = new Reader(Limits.defaults());

        assertThat(reader.fast(scan(SAMPLE))).isEqualTo("12 rows COUNT, 13 data size BYTES");
        assertThat(reader.fast(scan(SAMPLE.replace("12", "7").replace("13", "1300"))))
                .isEqualTo("7 rows COUNT, 1300 data size BYTES");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[]",
                "7",
                "[{'name':'rows','accumulatorId':12,'metricType':'sum'}]",
                "[{'name':'rows','accumulatorId':12,'metricType':'sum'},{'name':'data size','accumulatorId':13,'metricType':'sum'}]",
                "[{'name':'rows','accumulatorId':-1,'metricType':'sum'},{'name':'data size','accumulatorId':'4','metricType':'size'}]",
                "[{'name':'rows','accumulatorId':1.5,'metricType':'sum'},{'name':'data size','accumulatorId':[],'metricType':'size'}]",
                "[{'name':'rows','metricType':'sum'},{'accumulatorId':12,'name':'data size','accumulatorId':13}]",
                "[{'accumulatorId':12,'name':'rows','accumulatorId':13},{'name':'data size'}]",
                "[null,{'name':'rows','accumulatorId':12,'x':{'accumulatorId':13}}]"
            })
    void whicheverComesFirst(String other) throws IOException {
        String renumbered = other.replace("12", "21").replace("13", "5");
        assertAllAsJackson(List.of(SAMPLE, other, renumbered, SAMPLE));
        assertAllAsJackson(List.of(other, renumbered, SAMPLE, other));
    }

    @Test
    void overMoreKindsThanItKeeps() throws IOException {
        assertAllAsJackson(IntStream.range(0, 10_000)
                .mapToObj(index -> SAMPLE.replace("12", "" + index).replace("rows", "rows " + index / 2 % 20))
                .toList());
    }

    @Test
    void refusesEveryCutOfAListThatItKnows() throws IOException {
        Reader reader = new Reader(Limits.defaults());
        for (int length = 1; length < scan(SAMPLE).length(); length++) {
            assertThat(reader.fast(scan(SAMPLE))).isNotEqualTo(REFUSED);
            assertThat(reader.fast(scan(SAMPLE).substring(0, length))).isEqualTo(REFUSED);
        }
    }

    @Test
    void refusesAKnownListThatLiesTooDeep() throws IOException {
        Reader reader = new Reader(Limits.defaults().with("json-depth", "3"));

        assertThat(reader.fast(scan(SAMPLE))).isNotEqualTo(REFUSED);
        assertThat(reader.fast("{'inner':" + scan(SAMPLE) + "}")).isEqualTo(REFUSED);
    }

    private static String scan(String metrics) {
        return "{'Scan':" + metrics + "}";
    }

    private static void assertAllAsJackson(List<String> lists) throws IOException {
        Reader fast = new Reader(Limits.defaults());
        Reader plain = new Reader(Limits.defaults());
        for (String list : lists) {
            assertThat(fast.fast(scan(list))).as(list).isNotEqualTo(REFUSED).isEqualTo(plain.plainly(scan(list)));
        }
    }
}
