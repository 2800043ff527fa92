package io.sparktriage.internal.reader.textlog.unwrap;

import io.sparktriage.internal.reader.textlog.records.Line;
import io.sparktriage.internal.reader.textlog.records.LineKind;
import io.sparktriage.internal.reader.textlog.records.LogClock;
import io.sparktriage.internal.reader.textlog.records.RecordHeader;
import io.sparktriage.internal.source.Spool;
import io.sparktriage.internal.source.layout.IoFailures;
import io.sparktriage.source.LogSource;
import io.sparktriage.source.UnreadableLogException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Puts a log oldest first. It holds the first lines back until their times show which way the file runs. A file that runs
 * newest first, as most log services export it, is kept in a temporary file and given from its end, record by record.
 */
final class TimeOrder implements LineSink, Closeable {
    /** The later steps learn from at least this many bytes of the first lines. */
    private static final int LEAST_HELD = 16 << 10;

    /** The order is decided after this many bytes at the latest. It is also the size of a chunk in the temporary file. */
    private static final int MOST_HELD = 512 << 10;

    private static final long MOST_REVERSED = 4L << 30;

    /** This many more steps forward in time than back settle the order early. */
    private static final int CLEAR_LEAD = 5;

    /** Threads log slightly out of order and people paste out of order, so a few steps back prove nothing in plain text. */
    private static final int LEAST_STEPS_BACK = 3;

    /** A line's time is sought in this many of its first bytes. */
    private static final int TIME_WITHIN = 100;

    private enum Order {
        UNKNOWN,
        OLDEST_FIRST,
        NEWEST_FIRST
    }

    private final String name;
    private final WrappedLines next;
    private final Consumer<HeldLines> learners;
    private final RecordHeader header = new RecordHeader();
    private final HeldLines held = new HeldLines();
    private final Line passed = new Line();
    private final Spool spool = new Spool();
    private final List<LogSource> chunks = new ArrayList<>();

    private Order order = Order.UNKNOWN;
    private String lastTime = "";
    private boolean timedByService;
    private int stepsForward;
    private int stepsBack;
    private long spooledBytes;

    /** Above 0 if stack traces stand on their heads, as after {@code tac}, so that each line is to be moved by itself. */
    private long upturnedTraces;

    private boolean afterRecord;

    /** Takes the next step, and what is to be shown the first lines before they are passed on. */
    TimeOrder(String name, WrappedLines next, Consumer<HeldLines> learners) {
        this.name = name;
        this.next = next;
        this.learners = learners;
    }

    @Override
    public void accept(Line line) throws IOException {
        if (order == Order.OLDEST_FIRST) {
            next.accept(line);
        } else {
            hold(line);
        }
    }

    private void hold(Line line) throws IOException {
        boolean opensRecord = line.part == Line.Part.PLAIN ? isTimedRecord(line) : line.part != Line.Part.ENTRY_REST;
        if (order == Order.NEWEST_FIRST && held.size() > (opensRecord ? MOST_HELD : 4 * MOST_HELD)) {
            spoolChunk();
        }
        held.add(line, opensRecord);
        noteTraceDirection(line, opensRecord);
        if (order == Order.UNKNOWN) {
            if (opensRecord) {
                countStep(line);
            }
            if (held.size() > MOST_HELD || (held.size() > LEAST_HELD && isPlainlyInOrder(line))) {
                decide();
            }
        }
    }

    /** A GC log that gives only uptimes has no time of day to go by, and no service has sorted it. */
    private boolean isPlainlyInOrder(Line line) {
        return stepsForward >= stepsBack + CLEAR_LEAD
                || (lastTime.isEmpty() && line.part == Line.Part.PLAIN && OwnStart.isGcAt(line, line.start));
    }

    private boolean isTimedRecord(Line line) {
        int first = line.get(line.start);
        boolean mayStartWithTime = line.isDigit(line.start) || first == '[' || line.has(line.start, "| ");
        return RecordHeader.isUsual(line) || ((mayStartWithTime || header.read(line)) && timeIndex(line) >= 0);
    }

    /** A trace that is the right way up has its exception or its heading under the logger's line, and never a frame. */
    private void noteTraceDirection(Line line, boolean opensRecord) {
        if (afterRecord && !opensRecord && line.part == Line.Part.PLAIN) {
            LineKind kind = LineKind.of(line);
            upturnedTraces += kind == LineKind.FRAME ? 1 : 0;
            upturnedTraces -=
                    kind == LineKind.THROWABLE || kind == LineKind.THREAD || kind == LineKind.TRACEBACK ? 1 : 0;
        }
        afterRecord = opensRecord && (line.part != Line.Part.PLAIN || !line.contains("Exception"));
    }

    /** Times of one format and length sort as text does, at least within an hour or a day, so none needs to be parsed. */
    private void countStep(Line line) {
        boolean ofService = line.part != Line.Part.PLAIN && !line.entryTime.isEmpty();
        String time = ofService ? line.entryTime : loggedTime(line);
        if (time.isEmpty()) {
            return;
        }
        timedByService = ofService;
        int step = time.length() == lastTime.length() ? time.compareTo(lastTime) : 0;
        stepsForward += step > 0 ? 1 : 0;
        stepsBack += step < 0 ? 1 : 0;
        lastTime = time;
    }

    /** Returns the time of day of a logger's line. Rows of data that the program prints may be in any order, and have none. */
    private String loggedTime(Line line) {
        int start = timeIndex(line);
        boolean tableRow = line.get(line.start) == '|' && line.get(line.start + 1) != ' ';
        if (start < 0
                || tableRow
                || !(header.read(line) || OwnStart.isGcAt(line, line.start) || OwnStart.find(line) >= 0)) {
            return "";
        }
        if (stepsBack == 0 && line.contains("Running Spark version ")) {
            stepsForward += MOST_HELD;
        }
        int end = start + "10:17:26".length();
        while (line.isDigit(end) || (end == start + 8 && line.isDigit(end + 1))) {
            end++;
        }
        return line.text(start, end);
    }

    private static int timeIndex(Line line) {
        for (int index = line.start; index < Math.min(line.end, line.start + TIME_WITHIN); index++) {
            if (line.bytes[index] == ':' && LogClock.isTime(line, index - 2)) {
                return index - 2;
            }
        }
        return -1;
    }

    private void decide() throws IOException {
        learners.accept(held);
        boolean reversed = stepsBack >= (timedByService ? 1 : LEAST_STEPS_BACK) && stepsBack > 2 * stepsForward;
        order = reversed ? Order.NEWEST_FIRST : Order.OLDEST_FIRST;
        if (!reversed) {
            passOn(held, 0, held.count());
            held.clear();
        }
    }

    private void spoolChunk() throws IOException {
        spooledBytes += held.size();
        if (spooledBytes > MOST_REVERSED) {
            held.clear();
            chunks.clear();
            throw new UnreadableLogException(name + ": it runs newest first and holds more than "
                    + (MOST_REVERSED >> 30) + " GiB, the most that is reversed. Export it oldest first");
        }
        chunks.add(spool.add(name, held.bytes()));
        held.clear();
    }

    @Override
    public void finish() throws IOException {
        if (order == Order.UNKNOWN) {
            decide();
        }
        passOnBackwards(held);
        for (int index = chunks.size() - 1; index >= 0; index--) {
            IoFailures.checkInterrupted();
            byte[] bytes = new byte[(int) chunks.get(index).size().orElseThrow()];
            try (InputStream chunk = chunks.get(index).open()) {
                chunk.readNBytes(bytes, 0, bytes.length);
            }
            passOnBackwards(new HeldLines(bytes));
        }
        next.finish();
    }

    private void passOnBackwards(HeldLines lines) throws IOException {
        int end = lines.count();
        for (int start = end - 1; start >= 0; start--) {
            if (start == 0 || lines.opensRecord(start) || upturnedTraces > 0) {
                passOn(lines, start, end);
                end = start;
            }
        }
    }

    private void passOn(HeldLines lines, int from, int to) throws IOException {
        for (int index = from; index < to; index++) {
            next.accept(lines.get(index, passed));
        }
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
