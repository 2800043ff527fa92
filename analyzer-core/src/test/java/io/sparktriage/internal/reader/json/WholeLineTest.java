package io.sparktriage.internal.reader.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Only some words of a line are probed, so each case is tried at every alignment, and with a read that ends at every byte. */
class WholeLineTest {
    private static final String KNOWN = "{\"Event\":\"org.apache.spark.Update\",\"id\":1";
    private static final int ALIGNMENTS = 70;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SparkListenerTaskEnd",
                "org.apache.spark.sql.execution.ui.SparkListenerSQLExecutionEnd",
                "DBCEventLoggingListenerMetadata"
            })
    void aJoinedEventIsNoticed(String name) throws IOException {
        expect("{\"Event\":\"" + name + "\"", false);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"org.apache.spark.sql.Row", "SparkListener", "{\\\"Event\\\":\\\"SparkListenerJobEnd", "größe"})
    void textThatResemblesOneIsPassed(String text) throws IOException {
        expect(text, true);
    }

    private static void expect(String middle, boolean whole) throws IOException {
        for (int before = 0; before < ALIGNMENTS; before++) {
            byte[] line = (KNOWN + "x".repeat(before) + middle + "x".repeat(ALIGNMENTS) + "}}\n")
                    .getBytes(StandardCharsets.UTF_8);
            TextWindow window = new TextWindow();
            for (int read = KNOWN.length(); read <= line.length; read++) {
                window.open(new SequenceInputStream(
                        new ByteArrayInputStream(line, 0, read), new ByteArrayInputStream(line, read, line.length)));
                window.peek(0);

                assertThat(WholeLine.length(window, KNOWN.length()))
                        .as("after %d bytes, with a first read of %d", before, read)
                        .isEqualTo(whole ? line.length - 1 : 0);
            }
        }
    }
}
