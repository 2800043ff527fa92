package io.sparktriage.internal.reader.event;

import io.sparktriage.internal.model.MetricValue;
import io.sparktriage.internal.model.PlanMetric;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.model.StagePlan;
import io.sparktriage.internal.reader.TextPool;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A node of a plan, kept small because an application can have tens of thousands of plans. */
@SuppressWarnings("EnumOrdinal") // The ordinals index arrays and are never stored outside this process.
public final class PlanOperator implements PlanNode {
    private static final long[] NO_VALUES = {};
    private static final MetricType[] NO_TYPES = {};
    private static final String[] NO_METADATA = {};
    /** More than any engine gives one operator. */
    private static final int MOST_METRICS = 512;

    private static final int OBJECT_BYTES = 160;
    private static final int METRIC_BYTES = 12;

    public String name = "";
    public String description = "";
    public OperatorKind kind = OperatorKind.PLAIN;

    @Nullable
    public PlanOperator firstChild;

    @Nullable
    public PlanOperator nextSibling;

    public int stageId = -1;
    /** The number of the WholeStageCodegen that it heads, or 0. */
    public short codegenId;

    /** Whether it stands where Spark may put a copy of another operator. */
    public boolean reusable;

    public boolean repeated;

    /** By {@link Metadata#ordinal}, if it has any. */
    private String[] metadata = NO_METADATA;

    private MetricType[] types = NO_TYPES;
    private long[] values = NO_VALUES;

    public void set(Metadata entry, String text) {
        if (metadata.length == 0 && !text.isEmpty()) {
            metadata = new String[Metadata.values().length];
            Arrays.fill(metadata, "");
        }
        if (!text.isEmpty()) {
            metadata[entry.ordinal()] = text;
        }
    }

    /** Enters metrics, but for those that it has already. */
    public void add(List<MetricType> newTypes, LongList newValues) {
        int count = types.length;
        MetricType[] allTypes = new MetricType[Math.min(MOST_METRICS, count + newTypes.size())];
        System.arraycopy(types, 0, allTypes, 0, count);
        values = Arrays.copyOf(values, allTypes.length);
        for (int index = 0; index < newTypes.size() && count < allTypes.length; index++) {
            MetricType type = newTypes.get(index);
            if (!type.isNamedIn(allTypes, count)) {
                allTypes[count] = type;
                values[count++] = newValues.get(index);
            }
        }
        types = count == allTypes.length ? allTypes : Arrays.copyOf(allTypes, count);
        values = count == values.length ? values : Arrays.copyOf(values, count);
    }

    /** Makes its texts, which are as the log had them, fit for the model. */
    public void clean(TextPool texts) {
        description = texts.clean(withoutIds(description), name.equals("Project") ? TextPool.SHORT : TextPool.LONG);
        name = texts.clean(name);
        for (int entry = 0; entry < metadata.length; entry++) {
            boolean path = entry == Metadata.LOCATION.ordinal();
            metadata[entry] = texts.clean(path ? metadata[entry] : withoutIds(metadata[entry]), TextPool.LONG);
        }
    }

    /** Returns about how much memory it takes if it shares no text. */
    public long bytes() {
        long bytes = OBJECT_BYTES + description.length() + (long) METRIC_BYTES * values.length;
        for (String text : metadata) {
            bytes += text.length();
        }
        return bytes;
    }

    /** Returns the part of the plan from here down to the next exchanges. */
    public StagePlan stagePlan(boolean writesShuffle, boolean fillsCache) {
        List<PlanNode> operators = new ArrayList<>();
        List<PlanNode> inputs = new ArrayList<>();
        Deque<PlanOperator> pending = new ArrayDeque<>();
        if (kind.topsStage()) {
            pushChildren(pending);
        } else {
            pending.push(this);
        }
        while (!pending.isEmpty()) {
            PlanOperator next = pending.pop();
            if (next.kind == OperatorKind.SHUFFLE) {
                inputs.add(next);
            } else if (next.kind == OperatorKind.REUSE) {
                next.pushChildren(pending);
            } else if (!next.kind.topsStage()) {
                operators.add(next);
                if (next.kind != OperatorKind.CACHE_SCAN || fillsCache) {
                    next.pushChildren(pending);
                }
            }
        }
        // A job that only samples the keys for a range partitioning runs the same operators and feeds nothing.
        boolean feeds = kind == OperatorKind.BROADCAST || (kind == OperatorKind.SHUFFLE && writesShuffle);
        return new StagePlan(List.copyOf(operators), List.copyOf(inputs), feeds ? this : null);
    }

    /** Pushes the children so that the first is popped first. */
    public void pushChildren(Deque<PlanOperator> stack) {
        if (firstChild != null && firstChild.nextSibling == null) {
            stack.push(firstChild);
            return;
        }
        List<PlanOperator> children = childList();
        for (int index = children.size() - 1; index >= 0; index--) {
            stack.push(children.get(index));
        }
    }

    private List<PlanOperator> childList() {
        List<PlanOperator> children = new ArrayList<>(2);
        for (PlanOperator child = firstChild; child != null; child = child.nextSibling) {
            children.add(child);
        }
        return children;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public String metadata(Metadata entry) {
        return metadata.length == 0 ? "" : metadata[entry.ordinal()];
    }

    @Override
    public List<PlanNode> children() {
        if (firstChild == null || firstChild.nextSibling == null) {
            return firstChild == null ? List.of() : List.of(firstChild);
        }
        return Collections.unmodifiableList(childList());
    }

    @Override
    public long metric(PlanMetric metric) {
        for (int index = 0; index < types.length; index++) {
            if (types[index].known == metric) {
                return values[index];
            }
        }
        return -1;
    }

    @Override
    public List<MetricValue> metrics() {
        List<MetricValue> metrics = new ArrayList<>(types.length);
        for (int index = 0; index < types.length; index++) {
            metrics.add(new MetricValue(types[index].name, Objects.requireNonNull(types[index].unit), values[index]));
        }
        return metrics;
    }

    @Override
    public boolean repeated() {
        return repeated;
    }

    @Override
    public int stageId() {
        return stageId;
    }

    @Override
    public String toString() {
        return name;
    }

    /**
     * Takes out what differs between two runs of one query, so that they share their text: {@code #12L} and
     * {@code , [plan_id=7]}.
     */
    private static String withoutIds(String text) {
        int last = text.endsWith("]") ? text.lastIndexOf('[') - 2 : -1;
        int end = text.startsWith(", [plan_id=", last) || text.startsWith(", [id=", last) ? last : text.length();
        if (text.indexOf('#') < 0) {
            return text.substring(0, end);
        }
        StringBuilder bare = new StringBuilder(end);
        int from = 0;
        for (int hash = text.indexOf('#'); hash >= 0 && hash < end; hash = text.indexOf('#', hash + 1)) {
            int after = hash + 1;
            while (after < end && Character.isDigit(text.charAt(after))) {
                after++;
            }
            if (after > hash + 1) {
                bare.append(text.substring(from, hash));
                from = after < end && text.charAt(after) == 'L' ? after + 1 : after;
            }
        }
        return bare.append(text.substring(from, end)).toString();
    }
}
