package io.sparktriage.internal.output.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparktriage.Scans;
import io.sparktriage.SparkTriage;
import io.sparktriage.internal.diagnosis.scan.RowBuilder;
import io.sparktriage.internal.reader.eventlog.EventLogs;
import io.sparktriage.report.ReportOptions;
import io.sparktriage.scan.ScanFormat;
import io.sparktriage.scan.ScanOptions;
import io.sparktriage.scan.ScanRow;
import io.sparktriage.scan.ScanWriter;
import io.sparktriage.source.LogSource;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RowFormatsTest {
    static List<String> scenarios() {
        return EventLogs.scenarioNames();
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void aRowReadsBackEqual(String scenario) throws IOException {
        ScanRow row = SparkTriage.create().scanOne(LogSource.of(EventLogs.scenarioPath(scenario)));
        String line = Scans.toJson(row);

        assertThat(row).isInstanceOf(ScanRow.Analyzed.class);
        assertThat(line).doesNotContain("\n");
        assertThat(Scans.fromJson(line)).isEqualTo(row);
    }

    @Test
    void anUnreadableLogStaysSoWhateverItsNameAndItsErrorQuote() {
        ScanRow row = new ScanRow.Unreadable("profile", "no event in {\"profile\":{}}");

        assertThat(Scans.fromJson(Scans.toJson(row))).isEqualTo(row);
    }

    @Test
    void fieldsFromALaterReleaseAreIgnored() {
        assertThat(Scans.fromJson("{\"schemaVersion\":1,\"later\":[{\"a\":null}],\"path\":\"p\",\"error\":\"e\"}"))
                .isEqualTo(new ScanRow.Unreadable("p", "e"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"schemaVersion":1,"path":"p"                  | not JSON
            []                                             | not one JSON object
            {"schemaVersion":1,"path":"p"}                 | 'application' is missing
            {"schemaVersion":1,"path":7,"error":"e"}       | 'path' has the wrong type
            {"schemaVersion":2,"path":"p","error":"e"}     | needs a newer spark-triage
            """, quoteCharacter = '`')
    void aLineThatIsNoRowIsRefusedWithTheReason(String line, String reason) {
        assertThatThrownBy(() -> Scans.fromJson(line))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(reason);
    }

    static Stream<List<String>> cells() {
        return Stream.of(
                List.of("=1+1", "'=1+1"),
                List.of("+1", "'+1"),
                List.of("-1", "'-1"),
                List.of("@SUM(A1)", "'@SUM(A1)"),
                List.of("\t=1", "' =1"),
                List.of("a;=1", "a;'=1"),
                List.of("a\r\n=1", "a  =1"),
                List.of("a,\"b\"", "\"a,\"\"b\"\"\""),
                List.of("a-b=c", "a-b=c"));
    }

    @ParameterizedTest
    @MethodSource("cells")
    void aCsvCellStaysText(List<String> textAndCell) throws IOException {
        String csv = written(ScanFormat.CSV, new ScanRow.Unreadable(textAndCell.get(0), "no log"));

        assertThat(csv.lines()).hasSize(2).last().asString().startsWith(textAndCell.get(1) + ",unreadable,");
    }

    @Test
    void everyCsvLineHasTheColumnsOfTheHeader() throws IOException {
        List<String> lines = written(
                        ScanFormat.CSV,
                        new RowBuilder("etl", 0).failed("heap-oom").build(),
                        new ScanRow.Unreadable("bad", "no log"))
                .lines()
                .toList();

        assertThat(lines).extracting(line -> line.split(",", -1).length).containsOnly(30);
        assertThat(lines.get(1))
                .startsWith("etl/0,failed,etl-etl-0,,etl,etl,etl,3.5.1,2026-11-01T03:00:00Z,600000,1.6667,1.6667,");
        assertThat(written(ScanFormat.CSV)).isEqualTo(lines.get(0) + "\r\n");
    }

    @Test
    void controlCharactersInAPathNeverReachTheTerminal() throws IOException {
        assertThat(written(ScanFormat.TEXT, new ScanRow.Unreadable("a\033[2Jb", "c\007d")))
                .contains("a [2Jb", "c d");
    }

    private static String written(ScanFormat format, ScanRow... rows) throws IOException {
        StringBuilder out = new StringBuilder();
        ScanWriter writer = Scans.writer(format, ScanOptions.defaults(), ReportOptions.defaults(), out);
        writer.finish(Scans.summarize(List.of(rows).iterator(), ScanOptions.defaults(), writer));
        return out.toString();
    }
}
