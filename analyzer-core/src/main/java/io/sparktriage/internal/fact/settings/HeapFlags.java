package io.sparktriage.internal.fact.settings;

import io.sparktriage.internal.text.Units;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The JVM options that give the heap, or a part of it, a size in bytes. They stay as they are when the heap is lowered. */
public final class HeapFlags {
    /** Spark refuses a heap under 1.5 times the memory that it reserves. */
    private static final long SPARKS_LEAST_HEAP = HeapSizes.RESERVED_BYTES * 3 / 2;

    /**
     * How many times a flag's size the heap must be. The JVM does not start with a heap below the first four. It does start
     * with a young generation that fills the heap, but Spark's memory is laid out for an old generation of two thirds.
     */
    private static final Map<String, Integer> HEAP_PER_FLAG_BYTE = Map.of(
            "-Xms", 1,
            "-XX:InitialHeapSize=", 1,
            "-XX:MinHeapSize=", 1,
            "-XX:SoftMaxHeapSize=", 1,
            "-XX:OldSize=", 1,
            "-Xmn", 3,
            "-XX:NewSize=", 3,
            "-XX:MaxNewSize=", 3);

    /** Options that were masked, or that lie in a file, may hold any of those flags. */
    private static final List<String> HIDDEN_OPTIONS = List.of("***", "@", "-XX:Flags=", "-XX:VMOptionsFile=");

    private static final List<String> OPTION_VARIABLES =
            List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    private HeapFlags() {}

    /** Returns the smallest heap that Spark and a JVM's options allow; the present heap if the log hides some options. */
    public static long leastHeap(Role role, Settings settings) {
        long present = settings.amount(role.heap());
        long least = settings.isKnown(role.javaOptions()) ? SPARKS_LEAST_HEAP : present;
        for (String option : options(role, settings)) {
            if (HIDDEN_OPTIONS.stream().anyMatch(option::startsWith)) {
                return present;
            }
            for (Map.Entry<String, Integer> flag : HEAP_PER_FLAG_BYTE.entrySet()) {
                if (option.startsWith(flag.getKey())) {
                    long size = ValueType.BYTES
                            .parse(option.substring(flag.getKey().length()))
                            .orElse(present);
                    least = Math.max(least, flag.getValue() * Math.min(size, present));
                }
            }
        }
        return Math.min(present, (least + Units.MIB - 1) / Units.MIB * Units.MIB);
    }

    /** Returns whether the limit on direct memory is the JVM's default, which is the size of the heap. */
    public static boolean directLimitFollowsHeap(Role role, Settings settings) {
        return options(role, settings).stream().noneMatch(option -> option.startsWith("-XX:MaxDirectMemorySize="));
    }

    private static List<String> options(Role role, Settings settings) {
        List<String> environments = role == Role.EXECUTOR
                ? List.of("spark.executorEnv.")
                : List.of("spark.yarn.appMasterEnv.", "spark.kubernetes.driverEnv.");
        Stream<String> inEnvironment = environments.stream()
                .flatMap(prefix ->
                        OPTION_VARIABLES.stream().map(name -> Objects.toString(settings.explicit(prefix + name), "")));
        return Stream.concat(Stream.of(settings.javaOptions(role)), inEnvironment)
                .flatMap(value -> JvmFlags.split(value.replace("'", "").replace("\"", "")).stream())
                // Spark adds a dozen of these, and none is about memory.
                .filter(option -> !option.startsWith("--add-opens="))
                .toList();
    }
}
