package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.event.Event;
import io.sparktriage.internal.reader.event.EventType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends events to their application. Where several logs have been joined into one file, the last one is kept. */
public final class ApplicationSplitter implements Event.SkipHints {
    private static final int NAMED = 3;

    private final List<String> passedOver = new ArrayList<>();
    private final TextPool texts;
    private final long mostStagesAndQueries;
    private ApplicationBuilder current;
    /** Gathers the events that follow a second log start, until it is known whether a new application follows. */
    private @Nullable ApplicationBuilder next;

    private int passedOverCount;
    private boolean anyEvent;

    /** Takes how many stages and queries may be held before {@link RepeatedActions repetitions are summed up}. */
    public ApplicationSplitter(TextPool texts, long mostStagesAndQueries) {
        this.texts = texts;
        this.mostStagesAndQueries = mostStagesAndQueries;
        current = new ApplicationBuilder(texts, mostStagesAndQueries);
    }

    @Override
    public boolean isDescribed(int stageId) {
        return current.stages.isDescribed(stageId);
    }

    @Override
    public boolean needsTaskAccumulables() {
        return current.beforeSpark3();
    }

    /** Returns whether any event was one of Spark's. */
    public boolean anyEvent() {
        return anyEvent;
    }

    public boolean ended() {
        return current.ended();
    }

    /** Returns whether a running query has adaptive updates that are still unread. */
    public boolean hasPlanUpdates() {
        return current.queries.hasUnreadPlans();
    }

    /** Reads those of the updates that are needed, and forgets the rest. */
    public void readPlanUpdates() {
        current.queries.readPlans();
    }

    public void accept(EventType type, Event event) {
        anyEvent |= type != EventType.UNUSED;
        if (type == EventType.LOG_START && current.started()) {
            next = new ApplicationBuilder(texts, mostStagesAndQueries);
        }
        if (type == EventType.APPLICATION_START && current.started()) {
            if (!current.isRepeatedBy(event)) {
                if (passedOverCount++ < NAMED) {
                    passedOver.add(current.label());
                }
                current = next != null ? next : new ApplicationBuilder(texts, mostStagesAndQueries);
            }
            next = null;
        }
        if (next != null && type.inHeader()) {
            next.accept(type, event);
        }
        current.accept(type, event);
    }

    public Application build(String logName, List<String> losses) {
        if (passedOver.isEmpty()) {
            return current.build(logName, losses, List.of());
        }
        return current.build(
                logName,
                losses,
                List.of(logName + " holds the events of " + (passedOverCount + 1)
                        + " applications or attempts. Only the last, " + current.label() + ", was analyzed; not "
                        + String.join(", ", passedOver) + (passedOverCount > NAMED ? " or the others." : ".")));
    }
}
