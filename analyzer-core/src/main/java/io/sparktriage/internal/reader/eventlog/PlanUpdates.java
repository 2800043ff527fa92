package io.sparktriage.internal.reader.eventlog;

import io.sparktriage.internal.reader.event.Event;
import io.sparktriage.internal.reader.event.EventType;
import io.sparktriage.internal.reader.event.SparkPlanInfo;
import io.sparktriage.internal.reader.json.ByteCursor;
import io.sparktriage.internal.reader.json.JacksonCursor;
import io.sparktriage.internal.reader.json.TextWindow;
import io.sparktriage.internal.reader.json.WholeLine;
import io.sparktriage.internal.reader.listener.ApplicationSplitter;
import io.sparktriage.source.Limit;
import io.sparktriage.source.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds adaptive updates as text, since most are replaced before anything needs them. Damage in those goes unseen. */
final class PlanUpdates {
    private static final byte[] START =
            ("{\"Event\":\"" + EventType.PLAN_UPDATE + "\",\"executionId\":").getBytes(StandardCharsets.US_ASCII);
    /** The last key in a plan: that of an operator or of its metric, or Databricks's. */
    private static final List<String> LAST_KEYS = List.of("metrics", "metricType", "explainId");

    private static final int END_LENGTH = 40;
    private static final int MOST_DIGITS = 18;
    private static final int MOST_HELD = 16 << 20;

    private final ApplicationSplitter applications;
    private final TextDamage losses;
    private final ByteCursor fast;
    private final Event decoded;
    private final long longest;

    private byte[] held = {};
    private int used;
    /** Made on demand: a sound log never needs it. */
    private @Nullable JacksonCursor plain;

    /** Takes an event of its own to decode into. */
    PlanUpdates(Limits limits, ApplicationSplitter applications, TextDamage losses, ByteCursor fast, Event decoded) {
        this.applications = applications;
        this.losses = losses;
        this.fast = fast;
        this.decoded = decoded;
        longest = limits.get(Limit.LINE_LENGTH);
    }

    /** If an update is at the window's position, passes it, makes it the event, and returns true. */
    boolean take(TextWindow window, String part, Event event) throws IOException {
        if (!window.holds(START)) {
            return false;
        }
        long id = 0;
        int at = START.length;
        for (; Character.isDigit(window.peek(at)) && at < START.length + MOST_DIGITS; at++) {
            id = 10 * id + window.peek(at) - '0';
        }
        int length = at > START.length && window.peek(at) == ',' ? WholeLine.length(window) : 0;
        if (length == 0 || length > longest || !endsAsAPlan(WholeLine.end(window, length, END_LENGTH))) {
            return false;
        }
        makeRoom(length + TextWindow.PADDING);
        event.setPlanUpdate(id, new Update(held, used, length, part, window.line));
        WholeLine.move(window, length, held, used);
        used += length + 1;
        return true;
    }

    /** A line that was cut and joined to an event of another kind does not. */
    private static boolean endsAsAPlan(String end) {
        int colon = end.lastIndexOf("\":");
        return colon > 0
                && end.endsWith("}}")
                && LAST_KEYS.contains(end.substring(end.lastIndexOf('"', colon - 1) + 1, colon));
    }

    private void makeRoom(int size) {
        if (used + size > held.length && held.length == MOST_HELD) {
            applications.readPlanUpdates();
        }
        if (!applications.hasPlanUpdates()) {
            used = 0;
        }
        if (used + size > held.length) {
            held = new byte[Math.min(MOST_HELD, 2 * (held.length + size))];
            used = 0;
        }
    }

    private final class Update implements Supplier<@Nullable SparkPlanInfo> {
        private final byte[] text;
        private final int start;
        private final int length;
        private final String part;
        private final long line;

        Update(byte[] text, int start, int length, String part, long line) {
            this.text = text;
            this.start = start;
            this.length = length;
            this.part = part;
            this.line = line;
        }

        @Override
        public @Nullable SparkPlanInfo get() {
            try {
                String fault = decode(start);
                if (fault == null) {
                    return decoded.plan;
                }
                // If it was cut and joined to a later update of the same query, that one may be whole.
                String all = new String(text, start, length, StandardCharsets.ISO_8859_1);
                int later = all.lastIndexOf(all.substring(0, all.indexOf(',', START.length) + 1));
                losses.skippedLine(part, line, later > 0 ? "it is cut short or garbled" : fault);
                return later > 0 && decode(start + later) == null ? decoded.plan : null;
            } catch (IOException notFromMemory) {
                throw new UncheckedIOException(notFromMemory);
            }
        }

        /** Returns why the text from some place on is not JSON, or null if it is. */
        private @Nullable String decode(int from) throws IOException {
            if (fast.decode(text, from, decoded) >= 0) {
                return null;
            }
            plain = plain == null ? new JacksonCursor() : plain;
            return plain.decode(new ByteArrayInputStream(text, from, start + length - from), decoded);
        }
    }
}
