package io.sparktriage.internal.reader.eventlog;

import io.sparktriage.internal.reader.event.Event;
import io.sparktriage.internal.reader.json.ByteCursor;
import io.sparktriage.internal.reader.json.Garbled;
import io.sparktriage.internal.reader.json.JacksonCursor;
import io.sparktriage.internal.reader.json.RecordStream;
import io.sparktriage.internal.reader.json.TextWindow;
import io.sparktriage.internal.reader.listener.ApplicationSplitter;
import io.sparktriage.internal.source.LogText;
import io.sparktriage.internal.text.Units;
import io.sparktriage.source.Limits;
import io.sparktriage.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Finds the events in a log's parts, and steps over whatever lies between them. */
final class PartScanner implements LogText.PartReader {
    /** This much text with no event in it is something else. */
    private static final long LONGEST_PREAMBLE = 8 * Units.MIB;

    /** More garbled text than this, and than the events by this factor, is no damaged log. */
    private static final long MOST_GARBAGE = 16 * Units.MIB;

    private static final int GARBAGE_PER_EVENT_BYTE = 20;
    /** How many records after a garbled one are checked before they are parsed. */
    private static final int SUSPECT_RECORDS = 100;

    /** The lines that are left of a pretty-printed record are one loss, up to a line that starts with a brace. */
    private static final long REST_OF_RECORD = Long.MAX_VALUE;

    private static final int UNCHECKED_TEXT = 4096;

    private static final String NOT_JSON = "it is not valid JSON";
    private static final String EVENT_START = "{\"Event\":";

    private final Limits limits;
    private final ApplicationSplitter applications;
    private final TextDamage losses;
    private final Event event;
    private final TextWindow window = new TextWindow();
    private final @Nullable ByteCursor fast;
    private final @Nullable PlanUpdates planUpdates;
    /** Made on demand: a sound log never needs it. */
    private @Nullable JacksonCursor plain;

    private String part = "";
    private long lastSkippedLine;
    private int recentlyGarbled;
    private long eventBytes;
    private long garbageBytes;
    private boolean anyText;
    private boolean anyEvent;

    PartScanner(Limits limits, ApplicationSplitter applications, TextDamage losses, boolean fastPath) {
        fast = fastPath ? new ByteCursor(limits) : null;
        this.limits = limits;
        this.applications = applications;
        this.losses = losses;
        event = new Event(applications);
        planUpdates =
                fast == null ? null : new PlanUpdates(limits, applications, losses, fast, new Event(applications));
    }

    /** Returns whether there was more than white space. */
    boolean anyText() {
        return anyText;
    }

    @Override
    public void read(String partName, InputStream text) throws IOException {
        part = partName;
        lastSkippedLine = 0;
        window.open(text);
        for (int next = window.peek(0); next >= 0; next = window.peek(0)) {
            switch (next) {
                case '{' -> readRecord();
                case '\n', ' ', '\t', '\r' -> passBlanks();
                case ',', '[', ']' -> {
                    // The events may be the elements of an array.
                    anyText = true;
                    window.position++;
                }
                default -> skipText();
            }
            checkPreamble();
        }
    }

    private void passBlanks() throws IOException {
        if (window.passBlanks() == '\n' && lastSkippedLine == REST_OF_RECORD && window.peek(0) == '{') {
            lastSkippedLine = 0;
        }
    }

    private void readRecord() throws IOException {
        anyText = true;
        long line = window.line;
        long start = window.offset();
        // The parsers give up by throwing, which takes far longer than reading a short line.
        boolean suspect = fast != null && recentlyGarbled > 0 && !namesCause(line);
        if ((suspect && passGarbledLine()) || !decode(suspect)) {
            wasted(start);
            return;
        }
        recentlyGarbled -= recentlyGarbled > 0 ? 1 : 0;
        if (event.type != null) {
            eventBytes += window.offset() - start;
            anyEvent = true;
            lastSkippedLine = 0;
            applications.accept(event.type, event);
        } else if (anyEvent) {
            skipped(line, "it has no \"Event\" field");
            wasted(start);
        }
    }

    /** Returns whether a warning might say why a line was skipped. */
    private boolean namesCause(long line) throws IOException {
        return line > lastSkippedLine && !losses.onlyCountsLines() && (anyEvent || window.peek(1) == '"');
    }

    private boolean passGarbledLine() throws IOException {
        boolean oneLine = window.peek(1) == '"';
        if (!Garbled.passLine(window)) {
            return false;
        }
        garbled(window.line, oneLine, NOT_JSON);
        return true;
    }

    private boolean decode(boolean suspect) throws IOException {
        if (planUpdates != null && planUpdates.take(window, part, event)) {
            return true;
        }
        boolean garbled = suspect && Garbled.isAt(window);
        return (!garbled && fast != null && fast.decode(window, event)) || decodePlainly(garbled);
    }

    /** Returns whether the record was sound. It is passed either way. */
    private boolean decodePlainly(boolean garbled) throws IOException {
        if (plain == null) {
            plain = new JacksonCursor();
        }
        long line = window.line;
        RecordStream record = new RecordStream(window, part, limits);
        String fault = garbled ? NOT_JSON : plain.decode(record, event);
        if (fault != null) {
            record.drain();
            if (record.cut()) {
                fault = window.peek(0) < 0 ? "the log ends in the middle of it" : "it is cut short or garbled";
            }
            garbled(line, record.oneLine(), fault);
        }
        return fault == null;
    }

    private void garbled(long line, boolean oneLine, String fault) {
        // Above the first event, braces are more likely part of a tool's message.
        if (anyEvent || oneLine) {
            skipped(line, fault);
        }
        lastSkippedLine = oneLine || !anyEvent ? window.line : REST_OF_RECORD;
    }

    /** Passes text up to the next line, or to an event that starts within this one. */
    private void skipText() throws IOException {
        anyText = true;
        long start = window.offset();
        long checked = start;
        boolean json = false;
        for (int next = window.peek(0);
                next >= 0 && next != '\n' && !(next == '{' && window.startsWith(EVENT_START));
                next = window.peek(0)) {
            json |= next == '"' && window.peek(1) == ':';
            window.passWords();
            if (window.offset() - checked >= UNCHECKED_TEXT) {
                checked = window.offset();
                checkPreamble();
                RecordStream.checkLength(window.offset() - start, part, window.line, limits);
            }
        }
        // Tools print warnings above and below a log, and labels before its lines. No event is lost by that.
        if (json || (anyEvent && !applications.ended() && window.peek(0) != '{')) {
            skipped(window.line, json ? "its start is missing or garbled" : "it is not JSON");
            wasted(start);
        }
    }

    private void skipped(long line, String cause) {
        if (line > lastSkippedLine) {
            lastSkippedLine = line;
            losses.skippedLine(part, line, cause);
        }
    }

    private void wasted(long start) throws UnreadableLogException {
        recentlyGarbled = SUSPECT_RECORDS;
        garbageBytes += window.offset() - start + 1;
        if (garbageBytes > MOST_GARBAGE && garbageBytes > GARBAGE_PER_EVENT_BYTE * eventBytes) {
            throw new UnreadableLogException(part + " is nearly all garbage: up to line " + window.line + ", "
                    + Units.bytes(garbageBytes) + " are garbled and " + Units.bytes(eventBytes)
                    + " are events. To analyze those, keep the lines that start with {\"Event\":\"");
        }
    }

    private void checkPreamble() throws UnreadableLogException {
        if (!anyEvent && window.offset() > LONGEST_PREAMBLE) {
            throw new UnreadableLogException(part + " is not a Spark event log: there is no event in its first "
                    + Units.bytes(LONGEST_PREAMBLE));
        }
    }
}
