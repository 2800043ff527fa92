package io.sparktriage.build;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrelinkLambdasTest {
    private static final String SAMPLE = """
            import java.util.*;
            import java.util.function.*;

            public class Sample implements java.util.concurrent.Callable<Object> {
                interface Greeter {
                    private String word() { return "hello"; }
                    default Supplier<String> later() { return () -> word(); }
                }
                record Pair(long left, String right) {
                    private static class Deep { Supplier<String> get() { return Sample::secret; } }
                }
                private final double field = 2.5;
                private static String secret() { return "secret"; }
                private static long twice(long value) { return 2 * value; }
                private static Runnable nothing() { return () -> {}; }

                @SuppressWarnings("unchecked")
                public Object call() {
                    long wide = 1L << 40;
                    int[] counter = {0};
                    try { return %s; } catch (RuntimeException thrown) { return thrown.getClass().getSimpleName(); }
                }
            }
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "((DoubleUnaryOperator) x -> x * field + wide + ++counter[0]).applyAsDouble(2)",
                "((Function<String, Integer>) String::length).apply(\"four\")",
                "((ToLongFunction<String>) String::length).applyAsLong(\"four\")",
                "((Function<Integer, Long>) Sample::twice).apply(21)",
                "((Function<Character, Long>) Sample::twice).apply('a')",
                "((IntFunction<String>) Objects::toString).apply(7)",
                "((ToIntFunction<Optional<Integer>>) Optional::get).applyAsInt(Optional.of(3))",
                "((Predicate<Boolean>) Objects::requireNonNull).test(true)",
                "((BiFunction<Integer, String, Pair>) Pair::new).apply(1, \"b\")",
                "((Function<List<String>, Object>) List::size).apply(List.of(\"a\"))",
                "((Supplier<String>) \"bound\"::toUpperCase).get()",
                "((Supplier<String>) super::toString).get().startsWith(\"Sample\")",
                "((IntFunction<int[]>) int[]::new).apply(3).length",
                "java.util.stream.LongStream.of(1, 2).peek(Sample::twice).map(x -> x + 1).sum()",
                "new Greeter() {}.later().get()",
                "new Pair.Deep().get().get()",
                "nothing() == nothing()",
                "((Function<Integer, Long>) Sample::twice).apply(null)",
                "((Function<Object, ?>) (Function<?, ?>) (Function<String, ?>) String::length).apply(1)"
            })
    void aLambdaGivesWhatTheJvmsOwnGives(String expression) throws Exception {
        compile(expression);
        String expected = run();

        prelink();

        assertThat(run()).isEqualTo(expected);
        assertThat(classes()).containsKey("Sample$$Lambda0.class");
    }

    @Test
    void theLambdaIsNoLongerMadeByTheJvm() throws Exception {
        compile("nothing().getClass().isHidden()");
        assertThat(run()).isEqualTo("true");

        prelink();

        assertThat(run()).isEqualTo("false");
    }

    @Test
    void aSerializableLambdaIsLeftToTheJvm() throws Exception {
        compile("((Runnable & java.io.Serializable) () -> {}).getClass().isHidden()");

        prelink();

        assertThat(run()).isEqualTo("true");
    }

    @Test
    void aSecondRunChangesNothingAndADeletedLambdaLeavesNoClass() throws Exception {
        compile("((IntSupplier) () -> 1).getAsInt()");
        prelink();
        Map<String, String> first = classes();

        prelink();
        assertThat(classes()).isEqualTo(first).containsKey("Sample$$Lambda1.class");

        compile("1");
        prelink();
        assertThat(classes()).containsKey("Sample$$Lambda0.class").doesNotContainKey("Sample$$Lambda1.class");
    }

    private void compile(String expression) throws IOException {
        Path source = Files.writeString(folder.resolve("Sample.java"), SAMPLE.formatted(expression));
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, "--release", "17", source.toString()))
                .isZero();
    }

    private void prelink() throws IOException {
        PrelinkLambdas.main(new String[] {folder.toString()});
    }

    private String run() throws Exception {
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, null)) {
            Callable<?> sample =
                    (Callable<?>) loader.loadClass("Sample").getConstructor().newInstance();
            Object result = sample.call();
            return result.toString();
        }
    }

    private Map<String, String> classes() throws IOException {
        Map<String, String> classes = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.toList()) {
                classes.put(file.getFileName().toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }
        return classes;
    }
}
