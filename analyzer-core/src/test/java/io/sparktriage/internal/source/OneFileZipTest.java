package io.sparktriage.internal.source;

import static io.sparktriage.internal.source.TestLogs.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparktriage.internal.source.TestLogs.Codec;
import io.sparktriage.internal.source.TestLogs.Result;
import io.sparktriage.source.Limits;
import io.sparktriage.source.LogSource;
import io.sparktriage.source.ProgressListener;
import io.sparktriage.source.UnreadableLogException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A zip of one file is read while it is unpacked, and must give what it gives through a pipe. */
class OneFileZipTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"app-1", "logs/app-1.inprogress", "eventlog_v2_app-1/events_3_app-1", "eventlog"})
    void whateverTheFileIsCalled(String name) throws IOException {
        assertThat(readBothWays(TestLogs.zip(Map.of(name, TestLogs.realLog()))).text())
                .isEqualTo(TestLogs.text(TestLogs.realLog()));
    }

    @Test
    void whenItIsPackedItself() throws IOException {
        byte[] log = TestLogs.realLog();
        for (byte[] packed : List.of(Codec.LZ4.pack(log), TestLogs.zip(Map.of("app-1", log)))) {
            assertThat(readBothWays(TestLogs.zip(Map.of("inner", packed))).text())
                    .isEqualTo(TestLogs.text(log));
        }
    }

    @Test
    void whenItsBytesAreDamaged() throws IOException {
        byte[] zip = TestLogs.zip(Map.of("app-1", TestLogs.realLog()));
        zip[zip.length / 2] ^= 0x55;

        assertThat(readBothWays(zip).losses()).isNotEmpty();
    }

    @Test
    void theTextComesBeforeTheZipHasBeenRead() throws IOException {
        byte[] noise = new byte[2 << 20];
        new Random(1).nextBytes(noise);
        byte[] zip = TestLogs.zip(Map.of("app-1", bytes(TestLogs.start("app-1", "1") + TestLogs.text(noise))));
        long[] read = {0};
        List<Long> readAtFirstText = new ArrayList<>();
        ProgressListener progress = (done, total) -> read[0] = total == zip.length ? done : zip.length;

        LogTexts.of(LogSource.of(file(zip)), Limits.defaults(), progress)
                .read((name, text) -> readAtFirstText.add(read[0]), loss -> {});

        assertThat(readAtFirstText).singleElement().matches(done -> done < zip.length / 2);
    }

    @Test
    void anEmptyFileIsRefused() throws IOException {
        Path zip = file(TestLogs.zip(Map.of("app-1", new byte[0])));

        assertThatThrownBy(() -> TestLogs.read(zip))
                .isInstanceOf(UnreadableLogException.class)
                .hasMessageContaining("the log is empty");
    }

    @Test
    void aFileThatTheIndexLeavesOutIsNamed() throws IOException {
        byte[] zip = TestLogs.zip(new TreeMap<>(Map.of("a", TestLogs.realLog(), "b", TestLogs.realLog())));
        zip[zip.length - 14] = 1;
        zip[zip.length - 12] = 1;

        assertThat(TestLogs.read(file(zip)).losses()).singleElement().asString().contains("!/b was skipped");
    }

    @Test
    void aCallersOwnSourceIsOpenedOnce() throws IOException {
        byte[] zip = TestLogs.zip(Map.of("app-1", TestLogs.realLog()));
        InputStream only = new ByteArrayInputStream(zip);
        LogSource source = new LogSource() {
            @Override
            public String name() {
                return "log";
            }

            @Override
            public InputStream open() {
                return only;
            }

            @Override
            public OptionalLong size() {
                return OptionalLong.of(zip.length);
            }
        };

        assertThat(TestLogs.read(source, Limits.defaults()))
                .isEqualTo(new Result(TestLogs.text(TestLogs.realLog()), List.of()));
    }

    private Result readBothWays(byte[] zip) throws IOException {
        Path file = file(zip);
        Result fromFile = TestLogs.read(file);
        assertThat(fromFile)
                .isEqualTo(
                        TestLogs.read(LogSource.of(file.toString(), new ByteArrayInputStream(zip)), Limits.defaults()));
        return fromFile;
    }

    private Path file(byte[] zip) throws IOException {
        return Files.write(directory.resolve("log.zip"), zip);
    }
}
