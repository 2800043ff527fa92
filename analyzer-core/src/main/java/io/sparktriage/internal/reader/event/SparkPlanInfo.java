package io.sparktriage.internal.reader.event;

import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.json.JsonCursor;
import io.sparktriage.internal.text.Memo;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@code sparkPlanInfo} tree as the log has it, with its metrics' accumulator ids. Most are replaced by an adaptive update,
 * so nothing is done to one until it is known to be needed.
 */
public final class SparkPlanInfo {
    /** Enough of a text to find the secrets in the part of it that is kept. */
    private static final int LONGEST_TEXT = 4 * TextPool.LONG;

    private static final Memo<OperatorKind> KINDS = new Memo<>(OperatorKind::of);
    private static final String CODEGEN = "WholeStageCodegen (";
    private static final String ABRIDGED = " more fields";
    /** The default of {@code spark.sql.debug.maxToStringFields}, less the place that the note takes. */
    private static final int PRINTED_FIELDS = 24;

    /** A node of the log's tree, which may be a wrapper, with its range of the plan's metrics. */
    public static final class Node {
        /** What stands for it in the model's tree, which for a wrapper is its child. */
        public PlanOperator operator = new PlanOperator();

        public boolean wrapper;
        public int firstMetric;
        public int endMetric;

        private int columns;

        @Nullable
        private PlanOperator lastChild;
    }

    /** Children come before their parents. */
    public final List<Node> nodes = new ArrayList<>();

    public final LongList accumulatorIds = new LongList();
    public final List<MetricType> metricTypes = new ArrayList<>();

    @Nullable
    public PlanOperator root;

    public int operators;
    /** Of the operators so wide that Spark abridged them: the leaves' columns, and the most in a projection. */
    private long leafColumns;

    private int projectedColumns;
    private int aliasedColumns;

    /** Reads the tree with no recursion, for which plans can be too deep. */
    static SparkPlanInfo read(JsonCursor json, PlanMetrics metrics) throws IOException {
        SparkPlanInfo draft = new SparkPlanInfo();
        Deque<Node> parents = new ArrayDeque<>();
        Node node = new Node();
        String field = json.firstField();
        while (field != null || !parents.isEmpty()) {
            boolean childFollows = false;
            if (field == null) {
                Node child = node;
                node = parents.pop();
                adopt(node, draft.close(child));
                childFollows = json.nextElement();
            } else if (field.equals("children")) {
                childFollows = json.firstElement();
            } else {
                draft.readField(field, json, node, metrics);
            }
            if (childFollows) {
                parents.push(node);
                node = new Node();
            }
            field = childFollows ? json.firstField() : json.nextField();
        }
        draft.root = draft.close(node);
        return draft;
    }

    private void readField(String field, JsonCursor json, Node node, PlanMetrics metrics) throws IOException {
        switch (field) {
            case "nodeName" -> node.operator.name = json.symbol();
            case "simpleString" -> {
                String description = json.text();
                node.columns = abridgedColumns(description);
                node.operator.description = start(description);
            }
            case "metadata" -> readMetadata(json, node.operator);
            case "metrics" -> {
                node.firstMetric = accumulatorIds.size();
                metrics.read(json, node.operator.name, this);
                node.endMetric = accumulatorIds.size();
            }
            default -> json.skip();
        }
    }

    private static void readMetadata(JsonCursor json, PlanOperator operator) throws IOException {
        for (String key = json.firstField(); key != null; key = json.nextField()) {
            PlanNode.Metadata entry = switch (key) {
                case "Location" -> PlanNode.Metadata.LOCATION;
                case "PartitionFilters" -> PlanNode.Metadata.PARTITION_FILTERS;
                case "PushedFilters" -> PlanNode.Metadata.PUSHED_FILTERS;
                case "ReadSchema" -> PlanNode.Metadata.READ_SCHEMA;
                default -> null;
            };
            if (entry == null) {
                json.skip();
            } else {
                operator.set(entry, start(json.text()));
            }
        }
    }

    void addMetric(long accumulatorId, MetricType type) {
        if (accumulatorId >= 0) {
            accumulatorIds.add(accumulatorId);
            metricTypes.add(type);
        }
    }

    /** Returns about how many columns the widest projection computes rather than passes on; 0 for a narrow plan. */
    public int computedColumns() {
        return (int) Math.max(aliasedColumns, projectedColumns - leafColumns);
    }

    // Project [a#1, b#2, ... 306 more fields]
    private static int abridgedColumns(String description) {
        int end = description.indexOf(ABRIDGED);
        long more = end < 0
                ? 0
                : JsonCursor.parseNumber(description.substring(description.lastIndexOf(' ', end - 1) + 1, end));
        return more > 0 && more < Integer.MAX_VALUE - PRINTED_FIELDS ? PRINTED_FIELDS + (int) more : 0;
    }

    private void countColumns(Node node) {
        PlanOperator operator = node.operator;
        if (operator.name.endsWith("Project")) {
            long aliases = Math.min(PRINTED_FIELDS, operator.description.split(" AS ", -1).length - 1);
            projectedColumns = Math.max(projectedColumns, node.columns);
            aliasedColumns = Math.max(aliasedColumns, (int) (node.columns * aliases / PRINTED_FIELDS));
        } else if (operator.firstChild == null || operator.name.contains("Scan")) {
            leafColumns += node.columns;
        }
    }

    private static String start(String text) {
        return text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT);
    }

    private static void adopt(Node parent, @Nullable PlanOperator child) {
        if (child == null) {
            return;
        }
        if (parent.lastChild == null) {
            parent.operator.firstChild = child;
        } else {
            parent.lastChild.nextSibling = child;
        }
        parent.lastChild = child;
    }

    private @Nullable PlanOperator close(Node node) {
        PlanOperator operator = node.operator;
        String name = operator.name.strip();
        if (name.isEmpty()) {
            return null;
        }
        operator.name = name;
        operator.kind = KINDS.of(name);
        if (node.columns > 0) {
            countColumns(node);
        }
        PlanOperator child = operator.firstChild;
        if (child != null && (name.startsWith("Reused") || name.endsWith("QueryStage"))) {
            child.reusable = true;
        }
        if (operator.kind == OperatorKind.WRAPPER && child != null && child.nextSibling == null) {
            node.wrapper = true;
            node.operator = child;
            child.codegenId = (short) Math.max(child.codegenId, codegenId(name));
        } else {
            operators++;
        }
        nodes.add(node);
        return node.operator;
    }

    /** Returns the number in a name such as {@code WholeStageCodegen (3)}, or 0. */
    private static int codegenId(String name) {
        return name.startsWith(CODEGEN) && name.endsWith(")")
                ? (short) JsonCursor.parseNumber(name.substring(CODEGEN.length(), name.length() - 1))
                : 0;
    }
}
