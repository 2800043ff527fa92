package io.sparktriage.internal.reader.textlog.unwrap;

import io.sparktriage.internal.reader.textlog.records.Line;
import io.sparktriage.internal.reader.textlog.records.RecordHeader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Joins lines that a console broke at its width. A terminal breaks exactly there. Windows PowerShell breaks a program's standard
 * error after the last space that fits, and puts a report of its own under the first line:
 *
 * <pre>
 * spark-submit : 26/12/21 10:17:26 WARN NativeCodeLoader: Unable to load
 * native-hadoop library for your platform
 * At line:1 char:1
 * + spark-submit job.jar 2&gt; out.txt
 *     + FullyQualifiedErrorId : NativeCommandError
 * </pre>
 */
final class WrappedLines implements LineSink {
    private static final int NARROWEST = 60;
    private static final int WIDEST = 400;

    /** A terminal is assumed once this many of a logger's lines or frames end at the same column and go on below. */
    private static final int LEAST_BREAKS = 3;

    private static final Pattern COMMAND_LABEL = Pattern.compile("\\S{1,200} : ");
    private static final Pattern OWN_REPORT = Pattern.compile("At .*:\\d+ char:\\d+|\\s*\\+ .*| ");

    private final LineMargins next;
    private final Line joined = new Line();
    private byte[] buffer = {};

    /** The console's width, or 0 if no lines were broken. */
    private int width;

    private boolean powerShell;
    private boolean labelSeen;
    private boolean inOwnReport;
    private boolean holding;
    /** How wide the last piece of the held line stood in the console. */
    private int lastPieceLength;

    /** How much PowerShell's label added to the width of the current line. */
    private int labelLength;

    WrappedLines(LineMargins next) {
        this.next = next;
    }

    void learnFrom(HeldLines first) {
        Line line = new Line();
        int longest = 0;
        int breaks = 0;
        boolean atWidth = false;
        for (int index = 0; index < first.count() && longest <= WIDEST; index++) {
            int length = first.get(index, line).end - line.start;
            breaks += atWidth && mayContinue(line) ? 1 : 0;
            breaks = length > longest ? 0 : breaks;
            longest = Math.max(longest, length);
            atWidth =
                    length == longest && (RecordHeader.isUsual(line) || line.has(line.afterBlanks(line.start), "at "));
            powerShell |= line.has(line.afterBlanks(line.start), "+ FullyQualifiedErrorId")
                    && line.contains("NativeCommandError");
        }
        width = longest >= NARROWEST && longest <= WIDEST && (powerShell || breaks >= LEAST_BREAKS) ? longest : 0;
    }

    @Override
    public void accept(Line line) throws IOException {
        if (powerShell && dropOwnText(line)) {
            return;
        }
        if (width == 0) {
            next.accept(line);
        } else {
            join(line);
        }
    }

    private void join(Line line) throws IOException {
        if (holding && !continuesHeldLine(line)) {
            flush();
        }
        if (!holding) {
            joined.set(buffer, 0, 0);
            joined.number = line.number;
            joined.cell = line.cell;
            joined.stream = line.stream;
            holding = true;
        }
        lastPieceLength = line.end - line.start + labelLength;
        labelLength = 0;
        int end = joined.end + line.end - line.start;
        buffer = end > buffer.length ? Arrays.copyOf(buffer, 2 * end) : buffer;
        System.arraycopy(line.bytes, line.start, buffer, joined.end, line.end - line.start);
        joined.set(buffer, 0, end);
    }

    /** Takes PowerShell's label off the first line, and returns whether a line is part of PowerShell's report. */
    private boolean dropOwnText(Line line) {
        if (!labelSeen) {
            Matcher label = COMMAND_LABEL.matcher(
                    new String(line.bytes, line.start, line.end - line.start, StandardCharsets.ISO_8859_1));
            labelSeen = label.lookingAt();
            labelLength = labelSeen ? label.end() : 0;
            line.dropTo(line.start + labelLength);
        }
        inOwnReport = (inOwnReport || line.has(line.start, "At "))
                && OWN_REPORT.matcher(line.text(line.start, line.end)).matches();
        return inOwnReport;
    }

    private boolean continuesHeldLine(Line line) {
        int space = line.find(" ", line.start, line.end);
        int firstWord = (space < 0 ? line.end : space + 1) - line.start;
        boolean wordDidNotFit = powerShell && joined.get(joined.end - 1) == ' ' && lastPieceLength + firstWord >= width;
        return (lastPieceLength == width || wordDidNotFit)
                && joined.end < LineSplitter.LONGEST_LINE
                && mayContinue(line);
    }

    private static boolean mayContinue(Line line) {
        return line.end > line.start
                && !OwnStart.isRecordOrGc(line)
                && !OwnStart.isTraceAt(line, line.afterBlanks(line.start));
    }

    private void flush() throws IOException {
        if (holding) {
            holding = false;
            next.accept(joined);
        }
    }

    @Override
    public void finish() throws IOException {
        flush();
        next.finish();
    }
}
