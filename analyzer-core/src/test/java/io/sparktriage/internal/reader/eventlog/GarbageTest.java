package io.sparktriage.internal.reader.eventlog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.source.Limits;
import io.sparktriage.source.UnreadableLogException;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Many garbled lines lose no sound one, and a log of little else is refused. */
class GarbageTest {
    private static final String CLEAN = EventLogs.scenarioText("hot-join");
    private static final String FIRST_LINE = CLEAN.substring(0, CLEAN.indexOf('\n') + 1);

    @ParameterizedTest
    @ValueSource(strings = {"{\"Event\":oops}", "{\"Event\":\"Spark", "{}", "{ }", "{", "{\"a\":1-2}", "junk"})
    void aLogThatIsNearlyAllGarbageIsRefused(String line) {
        String text = FIRST_LINE + (line + "\n").repeat((17 << 20) / (line.length() + 1));

        assertThatThrownBy(() -> RawText.of(text).parse())
                .isInstanceOf(UnreadableLogException.class)
                .hasMessageContainingAll("nearly all garbage", "up to line", "16 MiB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"x\" : 1.5E+3 ,", "\"x\":[NaN,-Infinity,null,],", "\"x\":{\"y\":\"\\q\t\\\"\",},"})
    void linesThatOnlyJacksonReadsSurviveAmongGarbledOnes(String field) throws IOException {
        String text = CLEAN.lines()
                .map(line -> "{" + field + line.substring(1) + "\n{\"Event\":oops}\n")
                .collect(Collectors.joining());

        Application application = RawText.of(text).parse();

        assertThat(application.stages().stream().map(Stage::summary))
                .containsExactlyElementsOf(EventLogs.parse(CLEAN).stages().stream()
                        .map(Stage::summary)
                        .toList());
        assertThat(application.warnings()).contains("Skipped " + (CLEAN.lines().count() - 5) + " more damaged lines.");
    }

    @Test
    void garbageBetweenAndBeforeEventsCostsWhatItCostsJackson() throws IOException {
        List<String> garbage = List.of(
                "{",
                "{}",
                "{x}",
                "{\"",
                "{\"Ev",
                "{\"a\":x}",
                "{\"a\":\"\\u1\"}",
                "{\"Event\":\"Spark",
                "{\"Event\":oops}",
                "junk",
                "");
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            StringBuilder text = new StringBuilder(FIRST_LINE);
            for (String line : CLEAN.lines().skip(1).toList()) {
                for (int count = random.nextInt(4); count > 0; count--) {
                    text.append(garbage.get(random.nextInt(garbage.size())));
                    text.append(count > 1 || random.nextBoolean() ? "\n" : "");
                }
                text.append(line).append('\n');
            }
            Application application = RawText.of(text.toString()).parse();

            assertThat(application.stages().stream().map(Stage::summary))
                    .containsExactlyElementsOf(EventLogs.parse(CLEAN).stages().stream()
                            .map(Stage::summary)
                            .toList());
            assertThat(ModelText.of(application))
                    .as("seed %d", seed)
                    .isEqualTo(ModelText.of(
                            EventLogParser.parseWithoutFastPath(RawText.of(text.toString()), Limits.defaults())));
        }
    }
}
