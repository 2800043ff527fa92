package io.sparktriage.internal.reader.eventlog;

import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.listener.ApplicationSplitter;
import io.sparktriage.internal.reader.listener.RepeatedActions;
import io.sparktriage.internal.source.LogText;
import io.sparktriage.source.Limits;
import io.sparktriage.source.UnreadableLogException;
import java.io.IOException;
import java.util.List;

/** Builds the model of an application from the text of its event log. */
public final class EventLogParser {
    private EventLogParser() {}

    /**
     * Reads a log. Damage costs only the events that it touches, and is told in {@link Application#warnings}.
     *
     * @param threads with more than 1, the text is parsed on a second thread while the caller's reads it
     * @throws UnreadableLogException if the text is not an event log, or passes a limit
     */
    public static Application parse(LogText text, Limits limits, int threads) throws IOException {
        return parse(text, limits, threads, new TextPool());
    }

    /** Reads a log through a pool, which afterwards masks the secrets of the log's settings in other text too. */
    public static Application parse(LogText text, Limits limits, int threads, TextPool texts) throws IOException {
        return parse(text, limits, threads, texts, true, RepeatedActions.roomInHeap());
    }

    /** Reads a log with Jackson alone. The fast path is tested and measured against this. */
    public static Application parseWithoutFastPath(LogText text, Limits limits) throws IOException {
        return parse(text, limits, 1, new TextPool(), false, RepeatedActions.roomInHeap());
    }

    /** Reads a log as if the heap had room for only so many stages and queries. */
    static Application parseWithRoomFor(long stagesAndQueries, LogText text) throws IOException {
        return parse(text, Limits.defaults(), 1, new TextPool(), true, stagesAndQueries);
    }

    private static Application parse(
            LogText text, Limits limits, int threads, TextPool texts, boolean fastPath, long room) throws IOException {
        ApplicationSplitter applications = new ApplicationSplitter(texts, room);
        TextDamage losses = new TextDamage();
        PartScanner scanner = new PartScanner(limits, applications, losses, fastPath);
        text.read(threads > 1 ? new Pipeline(scanner) : scanner, losses);
        applications.readPlanUpdates();
        List<String> lost = losses.sentences();
        if (!applications.anyEvent()) {
            String fault = scanner.anyText() || !lost.isEmpty()
                    ? " is not a Spark event log: no line of it is one of Spark's events"
                    : " is empty";
            throw new UnreadableLogException(
                    texts.clean(text.name() + fault + (lost.isEmpty() ? "" : ". " + lost.get(0)), 2000));
        }
        return applications.build(text.name(), lost);
    }
}
