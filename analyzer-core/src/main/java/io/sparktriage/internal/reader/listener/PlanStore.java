package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.reader.event.PlanOperator;
import io.sparktriage.internal.reader.operator.ParsedOperator;
import io.sparktriage.internal.text.Units;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory that finished queries' plans take. The longest queries and the last to fail keep theirs. The stages of
 * the others get an outline, which has no figures and so is shared by all plans of one shape.
 */
final class PlanStore {
    private static final long PLAN_BYTES = 8 * Units.MIB;
    private static final long OUTLINE_BYTES = 2 * Units.MIB;
    private static final int LAST_FAILED = 20;

    private record Kept(QueryState query, List<StageState> stages, long durationMs, long bytes)
            implements Comparable<Kept> {
        @Override
        public int compareTo(Kept other) {
            return durationMs != other.durationMs
                    ? Long.compare(durationMs, other.durationMs)
                    : Long.compare(other.query.id(), query.id());
        }
    }

    /** The operators in it are outlines, which compare by identity. */
    private record Shape(
            String name,
            String description,
            String location,
            @Nullable PlanOperator firstChild,
            @Nullable PlanOperator nextSibling) {}

    private final PriorityQueue<Kept> shortestFirst = new PriorityQueue<>();
    private final Deque<Kept> failed = new ArrayDeque<>();
    private final Map<Shape, PlanOperator> outlines = new HashMap<>();
    private long planBytes;
    private long outlineBytes;

    /** Closes the plan of a query that has ended, or whose end is given up on. */
    void close(QueryState query, long now) {
        PlanLinker linker = query.linker;
        if (linker == null) {
            return;
        }
        query.linker = null;
        query.root = linker.close();
        if (query.root == null) {
            return;
        }
        Kept kept = new Kept(query, linker.completedStages(), now - query.startTime, linker.bytes());
        if (query.failure != null || !query.ended) {
            failed.add(kept);
            if (failed.size() <= LAST_FAILED) {
                return;
            }
            kept = failed.remove();
        }
        shortestFirst.add(kept);
        planBytes += kept.bytes;
        shrinkTo(PLAN_BYTES);
    }

    /** Takes the plans from the shortest queries, until the rest fit in so many bytes or only the longest are left. */
    void shrinkTo(long bytes) {
        while (planBytes > bytes && shortestFirst.size() > Query.LONGEST_WITH_PLAN) {
            Kept shortest = shortestFirst.remove();
            planBytes -= shortest.bytes;
            shortest.query.root = null;
            Map<PlanOperator, PlanOperator> outlined = new HashMap<>();
            for (StageState stage : shortest.stages) {
                stage.top = stage.top == null ? null : outline(stage.top, outlined);
            }
        }
    }

    /** Returns a copy of a plan without its metrics, shared with equal plans; null once the outlines have used up their memory. */
    private @Nullable PlanOperator outline(PlanOperator top, Map<PlanOperator, PlanOperator> outlined) {
        List<PlanOperator> order = new ArrayList<>(List.of(top));
        for (int index = 0; index < order.size(); index++) {
            PlanOperator operator = order.get(index);
            if (!outlined.containsKey(operator)) {
                if (operator.firstChild != null) {
                    order.add(operator.firstChild);
                }
                if (operator.nextSibling != null) {
                    order.add(operator.nextSibling);
                }
            }
        }
        for (int index = order.size() - 1; index >= 0; index--) {
            PlanOperator operator = order.get(index);
            if (!outlined.containsKey(operator)) {
                PlanOperator outline =
                        share(operator, outlined.get(operator.firstChild), outlined.get(operator.nextSibling));
                if (outline == null) {
                    return null;
                }
                outlined.put(operator, outline);
            }
        }
        return outlined.get(top);
    }

    private @Nullable PlanOperator share(
            PlanOperator operator, @Nullable PlanOperator firstChild, @Nullable PlanOperator nextSibling) {
        // The keys of these say what a stage is for. Other descriptions hold the literals by which the runs of a loop
        // differ.
        boolean keyed = operator.kind.topsStage() || operator.kind.isJoin() || operator.kind.isAggregate();
        ParsedOperator whole = operator.operator();
        Shape shape = new Shape(
                whole.name(),
                keyed ? whole.description() : whole.name(),
                whole.metadata().location(),
                firstChild,
                nextSibling);
        PlanOperator outline = outlines.get(shape);
        if (outline == null && outlineBytes < OUTLINE_BYTES) {
            outline = new PlanOperator();
            outline.operator = whole.outline(shape.description);
            outline.kind = operator.kind;
            outline.firstChild = firstChild;
            outline.nextSibling = nextSibling;
            outlines.put(shape, outline);
            outlineBytes += outline.bytes();
        }
        return outline;
    }
}
