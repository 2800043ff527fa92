package io.sparktriage.internal.reader.operator;

import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.operator.RddOrigin;
import java.util.HashMap;
import java.util.Map;

/**
 * Makes the operators of one log. Its plans repeat the same few hundred, so equal ones are shared, and each is classified and
 * parsed only once. Not for several threads.
 */
public final class Operators {
    /** Each map starts afresh at this size, since a loop's literals can make every operator a new one. */
    private static final int MOST_REMEMBERED = 4096;

    private final Map<String, OperatorType> types = new HashMap<>();
    private final Map<String, ParsedOperator> byDescription = new HashMap<>();

    public OperatorType type(String name) {
        OperatorType type = types.get(name);
        if (type == null) {
            type = OperatorType.of(name);
            remember(types, name, type);
        }
        return type;
    }

    /** Takes texts that are already masked. */
    public ParsedOperator operator(String name, String description, ScanMetadata metadata) {
        ParsedOperator operator = byDescription.get(description);
        if (operator == null
                || !operator.name().equals(name)
                || !operator.metadata().sameAs(metadata)) {
            operator = new ParsedOperator(type(name), name, description, metadata);
            remember(byDescription, description, operator);
        }
        return operator;
    }

    /** Takes an RDD's masked texts, such as {@code ShuffledRDD}, {@code groupByKey} and {@code groupByKey at a.py:3}. */
    public RddOrigin rdd(String name, String scope, String callSite) {
        String called = CallSite.method(callSite);
        // Python's RDDs have no scope, so their call site must name the operation.
        String operation = scope.isEmpty() ? called : scope;
        RddOrigin.Call call = EngineNames.CALLS.find(operation, RddOrigin.Call.OTHER);
        // The Python functions that run ahead of a repartition have its call site too, and are no part of it.
        boolean aheadOfRepartition = scope.isEmpty() && call == RddOrigin.Call.REPARTITION;
        return new RddOrigin(
                EngineNames.RDDS.find(name, RddOrigin.Kind.OTHER),
                aheadOfRepartition ? RddOrigin.Call.OTHER : call,
                operation,
                operator(scope, scope, ScanMetadata.NONE),
                EngineNames.READER_CALLS.contains(called));
    }

    private static <T> void remember(Map<String, T> map, String key, T value) {
        if (map.size() == MOST_REMEMBERED) {
            map.clear();
        }
        map.put(key, value);
    }
}
