package io.sparktriage.internal.fact.plan;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.model.PlanMetric;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.text.Memo;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A shuffle in a SQL plan, read from a description such as {@code Exchange hashpartitioning(k, 16), ENSURE_REQUIREMENTS}.
 *
 * @param keys the expressions that it partitions by; empty for a round-robin or single partition
 * @param partitions 0 if the description is cut before the count
 */
public record Exchange(PlanNode node, List<String> keys, int partitions) {
    private static final String OPENING = "artitioning(";

    private static final Pattern ORDER = Pattern.compile(" (ASC|DESC)( NULLS \\w+)?$");
    private static final Pattern COUNT = Pattern.compile("\\d{1,9}");
    private static final Memo<Layout> LAYOUTS = new Memo<>(Exchange::layout);

    private record Layout(List<String> keys, int partitions) {}

    public static Exchange of(PlanNode node) {
        Layout layout = LAYOUTS.of(node.description());
        return new Exchange(node, layout.keys, layout.partitions);
    }

    private static Layout layout(String text) {
        int opening = text.indexOf(OPENING);
        if (opening < 0) {
            return new Layout(List.of(), text.contains("SinglePartition") ? 1 : 0);
        }
        List<String> arguments = new ArrayList<>();
        int start = opening + OPENING.length();
        int depth = 0;
        for (int at = start; at < text.length() && depth >= 0; at++) {
            char character = text.charAt(at);
            depth += character == '(' ? 1 : character == ')' ? -1 : 0;
            if (depth < 0 || (depth == 0 && character == ',')) {
                arguments.add(ORDER.matcher(text.substring(start, at).strip()).replaceFirst(""));
                start = at + 1;
            }
        }
        boolean counted =
                depth < 0 && COUNT.matcher(arguments.get(arguments.size() - 1)).matches();
        int partitions = counted ? Integer.parseInt(arguments.remove(arguments.size() - 1)) : 0;
        return new Layout(List.copyOf(arguments), partitions);
    }

    /** Returns whether a plan node is a shuffle, in stock Spark or in a vendor's engine. */
    public static boolean isShuffle(PlanNode node) {
        return node.name().contains("Exchange") && !node.name().contains("Broadcast");
    }

    /** Returns whether the user's code asked for it, rather than the planner. */
    public boolean isUsers() {
        String text = node.description();
        return text.contains("REPARTITION") || text.contains("REBALANCE") || text.contains("RoundRobin");
    }

    /** Returns whether the user's code gave its partition count. */
    public boolean hasUsersCount() {
        String text = node.description();
        return text.contains("_NUM") || (text.contains("RoundRobin") && !text.contains("REBALANCE"));
    }

    /** Returns the bytes shuffled, or -1 if unknown. */
    public long shuffleBytes(Facts facts) {
        long bytes = node.metric(PlanMetric.SHUFFLE_BYTES);
        Stage writer = facts.stage(node.stageId());
        return bytes < 0 && writer != null ? writer.summary().shuffleWriteBytes() : bytes;
    }
}
