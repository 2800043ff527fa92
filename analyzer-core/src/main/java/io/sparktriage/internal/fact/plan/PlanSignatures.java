package io.sparktriage.internal.fact.plan;

import io.sparktriage.internal.model.PlanMetric;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.text.Memo;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Tells which operators of different plans compute the same rows. Each action plans a DataFrame anew, with other columns pruned
 * and other kinds of join and aggregate, so a signature is made only of sources, conditions and keys.
 */
final class PlanSignatures {
    private static final long UNKNOWN = 0;
    private static final Pattern PASSES_THROUGH =
            Pattern.compile("(Project|Sort|Coalesce|GroupLimit|ToRow|ToColumnar|Adapter)$|Exchange|ShuffleRead");
    private static final Pattern BUILD_SIDE = Pattern.compile(", (Build(Left|Right)|false|true)\\b");

    private static final Memo<Boolean> PASSERS =
            new Memo<>(name -> PASSES_THROUGH.matcher(name).find());
    private static final Memo<List<String>> KEYS =
            new Memo<>(description -> List.copyOf(PlanText.firstList(description)));

    private final Map<PlanNode, Long> signatures = new HashMap<>();
    /** For an aggregate and what passes its rows on: its keys, by which its later phase is known. */
    private final Map<PlanNode, List<String>> groupedBy = new HashMap<>();

    private PlanSignatures() {}

    /** Returns a plan's joins, aggregations, windows and functions by signature, each before those below it. */
    static Map<Long, PlanNode> ofSteps(PlanNode top) {
        List<PlanNode> nodes = subtree(top);
        PlanSignatures all = new PlanSignatures();
        for (int index = nodes.size() - 1; index >= 0; index--) {
            all.signatures.put(nodes.get(index), all.sign(nodes.get(index)));
        }
        Map<Long, PlanNode> steps = new LinkedHashMap<>();
        for (PlanNode node : nodes) {
            long signature = all.signatures.getOrDefault(node, UNKNOWN);
            if (signature != UNKNOWN && isStep(node)) {
                steps.putIfAbsent(signature, node);
            }
        }
        return steps;
    }

    /** Returns an operator and all that give it rows, each before its inputs. */
    static List<PlanNode> subtree(PlanNode top) {
        List<PlanNode> nodes = new ArrayList<>(List.of(top));
        for (int index = 0; index < nodes.size(); index++) {
            nodes.addAll(Plans.inputs(nodes.get(index)));
        }
        return nodes;
    }

    static boolean isAggregate(PlanNode node) {
        return node.name().endsWith("Aggregate") || node.name().endsWith("Agg");
    }

    static List<String> keys(PlanNode aggregate) {
        return KEYS.of(aggregate.description());
    }

    private static boolean isStep(PlanNode node) {
        String name = node.name();
        return isAggregate(node)
                ? !keys(node).isEmpty()
                : !name.contains("Scan")
                        && (name.contains("Join")
                                || name.endsWith("Window")
                                || name.endsWith("Generate")
                                || name.contains("Python")
                                || name.contains("InPandas"));
    }

    private long sign(PlanNode node) {
        List<PlanNode> inputs = Plans.inputs(node);
        if (inputs.isEmpty()) {
            return source(node);
        }
        long below = 0;
        for (PlanNode input : inputs) {
            long signature = signatures.getOrDefault(input, UNKNOWN);
            if (signature == UNKNOWN) {
                return UNKNOWN;
            }
            below = inputs.size() == 1 ? signature : mix(below, Long.toString(signature));
        }
        String name = node.name();
        List<String> earlierKeys = groupedBy.get(inputs.get(0));
        if (isAggregate(node)) {
            groupedBy.put(node, keys(node));
            return keys(node).equals(earlierKeys) ? below : mix(below, "by" + keys(node));
        }
        if (name.endsWith("Filter")) {
            List<String> terms = PlanText.terms(PlanText.arguments(node));
            return terms.isEmpty()
                    ? below
                    : mix(below, terms.stream().sorted().toList().toString());
        }
        if (PASSERS.of(name)) {
            if (earlierKeys != null) {
                groupedBy.put(node, earlierKeys);
            }
            return below;
        }
        if (name.contains("Join")) {
            return mix(below, BUILD_SIDE.matcher(PlanText.arguments(node)).replaceAll(""));
        }
        // The rest of these lists the columns that they pass on.
        boolean listsColumns = name.endsWith("Generate") || name.contains("Scan");
        return mix(
                below,
                listsColumns
                        ? PlanText.split(node.description(), name.contains("Scan") ? " " : ", ")
                                .get(0)
                        : node.description());
    }

    /** Rows that the driver or an RDD supplies cannot be told apart. */
    private static long source(PlanNode leaf) {
        String name = leaf.name();
        if (!leaf.location().isEmpty()) {
            return mix(
                    leaf.metric(PlanMetric.FILE_BYTES_READ),
                    name + leaf.location() + leaf.metadata(PlanNode.Metadata.PARTITION_FILTERS));
        }
        if (name.startsWith("Scan hive") || name.startsWith("Scan JDBC") || name.startsWith("BatchScan ")) {
            return mix(Plans.rows(leaf), name);
        }
        return name.equals("Range") ? mix(0, leaf.description()) : UNKNOWN;
    }

    private static long mix(long seed, String text) {
        long hash = seed;
        for (int at = 0; at < text.length(); at++) {
            hash = Long.rotateLeft((hash ^ text.charAt(at)) * 0x9E3779B97F4A7C15L, 29);
        }
        return hash | 1;
    }
}
