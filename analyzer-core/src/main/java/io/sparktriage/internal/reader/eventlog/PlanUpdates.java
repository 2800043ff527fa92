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
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Holds adaptive updates as text, since most are replaced before anything needs them. Damage in those goes unseen. */
final class PlanUpdates {
    private static final byte[] START =
            ("{\"Event\":\"" + EventType.PLAN_UPDATE + "\",\"executionId\":").getBytes(StandardCharsets.US_ASCII);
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
        int length = at > START.length && window.peek(at) == ',' ? WholeLine.length(window, at) : 0;
        if (length == 0 || length > longest) {
            return false;
        }
        makeRoom(length + TextWindow.PADDING);
        event.setPlanUpdate(id, new Update(held, used, length, part, window.line));
        WholeLine.move(window, length, held, used);
        used += length + 1;
        return true;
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
                String fault = decode();
                if (fault != null) {
                    losses.skippedLine(part, line, fault);
                }
                return fault == null ? decoded.plan : null;
            } catch (IOException notFromMemory) {
                throw new UncheckedIOException(notFromMemory);
            }
        }

        /** Returns why the text is not JSON, or null if it is. */
        private @Nullable String decode() throws IOException {
            if (fast.decode(text, start, decoded) >= 0) {
                return null;
            }
            plain = plain == null ? new JacksonCursor() : plain;
            return plain.decode(new ByteArrayInputStream(text, start, length), decoded);
        }
    }
}
