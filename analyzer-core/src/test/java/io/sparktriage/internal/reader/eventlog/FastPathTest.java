package io.sparktriage.internal.reader.eventlog;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.event.Event;
import io.sparktriage.internal.reader.json.ByteCursor;
import io.sparktriage.internal.reader.json.TextWindow;
import io.sparktriage.internal.reader.listener.ApplicationSplitter;
import io.sparktriage.internal.source.LogText;
import io.sparktriage.internal.source.LogTexts;
import io.sparktriage.source.Limits;
import io.sparktriage.source.LogSource;
import io.sparktriage.source.ProgressListener;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The fast path and Jackson alone must build the same model. */
class FastPathTest {
    @ParameterizedTest
    @MethodSource("io.sparktriage.internal.reader.eventlog.EventLogs#scenarioNames")
    void onEveryScenario(String name) throws IOException {
        assertSameModel(EventLogs.scenarioPath(name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"unbounded-keys", "watermark-unused", "reused-view", "counts-side-by-side", "tpch"})
    void onStreamsAndPlans(String name) throws IOException {
        assertSameModel(EventLogs.testdata("queries/" + name + "/events"));
    }

    /** Run with {@code -Dcorpus=FOLDER}. */
    @Test
    @EnabledIfSystemProperty(named = "corpus", matches = ".+")
    void onEveryLogInAFolder() throws IOException {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("corpus")))) {
            List<Path> logs = files.filter(file -> !file.endsWith("expected.json") && !file.endsWith("damaged"))
                    .toList();
            assertThat(logs).isNotEmpty();
            for (Path log : logs) {
                assertSameModel(log);
            }
        }
    }

    @Test
    void takesEveryLineThatSparkWrites() throws IOException {
        for (String name : List.of("hot-join", "bad-record", "yarn-overhead-kill")) {
            TextWindow window = new TextWindow();
            window.open(RawText.of(EventLogs.scenarioText(name)).bytes());
            ByteCursor fast = new ByteCursor(Limits.defaults());
            Event event = new Event(new ApplicationSplitter(new TextPool(), Long.MAX_VALUE));
            for (; window.peek(0) >= 0; window.position++) {
                assertThat(fast.decode(window, event))
                        .as("%s at byte %d", name, window.offset())
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"hot-join", "bad-record", "sigkill"})
    void whenValuesAndKeysAreChangedAtRandom(String name) throws IOException {
        List<Object> events =
                EventLogs.scenarioText(name).lines().map(Json::parse).toList();
        for (int seed = 0; seed < 10; seed++) {
            String text = RandomChanges.of(events, seed);
            assertSameModel(text.getBytes(StandardCharsets.UTF_8), seed);
        }
    }

    /** Only inside a task's accumulables, which it does not read, can the fast path miss damage; so they are emptied. */
    @Test
    void whenBytesAreChangedAtRandom() throws IOException {
        byte[] clean = (EventLogs.scenarioText("hot-join") + EventLogs.scenarioText("bad-record"))
                .replaceAll("\"Accumulables\":\\[[^\\]]*\\]\\},\"T", "\"Accumulables\":[]},\"T")
                .getBytes(StandardCharsets.UTF_8);
        byte[] troublesome = "{}[]\",:\\\n\r\t 0-.eu\0".getBytes(StandardCharsets.UTF_8);
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            byte[] text = clean.clone();
            for (int change = 0; change < 40; change++) {
                text[random.nextInt(text.length)] = random.nextInt(4) == 0
                        ? (byte) random.nextInt()
                        : troublesome[random.nextInt(troublesome.length)];
            }
            assertSameModel(text, seed);
        }
    }

    @Test
    void whenStretchesAreLost() throws IOException {
        String clean = EventLogs.scenarioText("hot-join");
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            int from = clean.length() / 2 + random.nextInt(clean.length() / 2);
            int to = Math.min(clean.length(), from + random.nextInt(20_000));
            assertSameModel(
                    (clean.substring(0, from) + "\n" + clean.substring(to)).getBytes(StandardCharsets.UTF_8), seed);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 4096})
    void howeverTheTextArrives(int readSize) throws IOException {
        String text = EventLogs.scenarioText("bad-record");
        assertThat(ModelText.of(new RawText(RawText.of(text).bytes(), readSize).parse()))
                .isEqualTo(ModelText.of(RawText.of(text).parse()));
    }

    @Test
    void whenThereAreMoreNamesThanItRemembers() throws IOException {
        LogBuilder log = new LogBuilder();
        IntStream.range(0, 10_000).forEach(index -> log.set("spark.vendor." + index, "x"));
        log.stage().tasks(3, 10);
        assertSameModel(log.text().getBytes(StandardCharsets.UTF_8), 0);
    }

    private static void assertSameModel(byte[] text, int seed) throws IOException {
        assertThat(ModelText.of(RawText.of(text).parse()))
                .as("seed %d", seed)
                .isEqualTo(ModelText.of(EventLogParser.parseWithoutFastPath(RawText.of(text), Limits.defaults())));
    }

    private static void assertSameModel(Path log) throws IOException {
        LogText text = LogTexts.of(LogSource.of(log), Limits.defaults(), ProgressListener.NONE);
        assertThat(ModelText.of(EventLogParser.parse(text, Limits.defaults(), 2)))
                .as(log.toString())
                .isEqualTo(ModelText.of(EventLogParser.parseWithoutFastPath(text, Limits.defaults())));
    }
}
