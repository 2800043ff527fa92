package io.sparktriage.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's decisions, in a checkout whose Maven only counts builds and whose Java only prints its arguments. */
@Timeout(120)
class LauncherTest {
    @TempDir
    Path directory;

    private Path checkout;
    private Path source;
    private Path link;
    private final Map<String, String> environment = new HashMap<>();

    @BeforeEach
    void layOutCheckout() throws IOException {
        checkout = directory.resolve("a checkout");
        source = write(checkout.resolve("analyzer-cli/src/main/Main.java"), "");
        write(checkout.resolve("analyzer-cli/pom.xml"), "");
        write(checkout.resolve("pom.xml"), "");
        write(checkout.resolve("spark-triage"), Files.readString(Samples.ROOT.resolve("spark-triage")));
        write(checkout.resolve(".mvn/build.sh"), Files.readString(Samples.ROOT.resolve(".mvn/build.sh")));
        write(directory.resolve("bin/mvn"), """
                #!/bin/sh
                echo building; echo build >> ../builds; sleep "${BUILD_SECONDS:-0}"
                mkdir -p analyzer-cli/target && touch analyzer-cli/target/spark-triage.jar && exit "${BUILD_STATUS:-0}"
                """);
        write(directory.resolve("bin/java"), """
                #!/bin/sh
                if [ "$1" = -version ]; then echo "openjdk version \\"${VERSION:-17.0.1}\\"" >&2; else printf '%s\\n' "$@"; fi
                """);
        link = Files.createSymbolicLink(directory.resolve("bin/triage"), Path.of("../a checkout/spark-triage"));
    }

    @Test
    void buildsOnceThroughALinkAndPassesArgumentsUnchanged() throws Exception {
        environment.put("JAVA_OPTS", "-Xmx64m -Dall=*");

        Invocation first = run("analyze", "my log", "");

        assertThat(first.err()).contains("building");
        assertThat(first.out())
                .doesNotContain("building")
                .contains("-Xmx64m\n-Dall=*\n-cp\n")
                .endsWith("spark-triage.jar\nio.sparktriage.cli.Main\nanalyze\nmy log\n\n");
        assertThat(run("rules").err()).isEmpty();
        assertThat(builds()).hasSize(1);
    }

    @Test
    void rebuildsAfterAChangeOrADeletion() throws Exception {
        run("rules");
        age(checkout);
        Files.writeString(source, "changed");
        run("rules");
        age(checkout);
        Files.delete(source);
        run("rules");

        assertThat(builds()).hasSize(3);
    }

    @Test
    void twoAtOnceShareOneBuild() throws Exception {
        environment.put("BUILD_SECONDS", "1");
        Process one = start("rules");
        Process other = start("rules");

        assertThat(List.of(finish(one), finish(other)))
                .allMatch(run -> run.out().endsWith("rules\n"));
        assertThat(builds()).hasSize(1);
    }

    @Test
    void takesOverTheLockOfADeadBuild() throws Exception {
        Process dead = new ProcessBuilder("true").start();
        dead.waitFor();
        Files.createSymbolicLink(
                Files.createDirectory(checkout.resolve("target")).resolve("build.lock"),
                Path.of(Long.toString(dead.pid())));

        assertThat(run("rules").status()).isZero();
    }

    @Test
    void aFailedBuildRunsNothingAndIsTriedAgain() throws Exception {
        environment.put("BUILD_STATUS", "1");

        assertThat(List.of(run("rules"), run("rules")))
                .allMatch(run -> run.status() == 4 && run.out().isEmpty());
        assertThat(builds()).hasSize(2);
    }

    @Test
    void namesAJavaThatIsTooOld() throws Exception {
        environment.put("VERSION", "1.8.0_292");

        assertThat(run("rules").err()).contains("Java 17 or later is needed", "1.8.0_292");
    }

    @Test
    void leavesTheCollectorToOptionsThatChooseOne() throws Exception {
        assertThat(run("rules").out()).contains("UseSerialGC");
        environment.put("JAVA_OPTS", "-XX:+UseG1GC");
        assertThat(run("rules").out()).contains("UseG1GC").doesNotContain("UseSerialGC");
    }

    @Test
    void onlyCommandsThatReadManyLogsGetTheOptimizingCompiler() throws Exception {
        assertThat(run("analyze", "-").out()).contains("TieredStopAtLevel");
        assertThat(List.of(run("scan", "logs"), run("mcp")))
                .noneMatch(run -> run.out().contains("TieredStopAtLevel"));
    }

    @Test
    void aVeryLargeFileGetsItTooUnlessItIsAnUncompressedEventLog() throws Exception {
        assertThat(run("analyze", sparseFile("26/12/21", 300_000_001)).out()).doesNotContain("TieredStopAtLevel");
        assertThat(run("analyze", sparseFile("26/12/21", 300_000_000)).out()).contains("TieredStopAtLevel");
        assertThat(run("analyze", sparseFile("{\"Event\":", 300_000_001)).out()).contains("TieredStopAtLevel");
    }

    private String sparseFile(String start, long length) throws IOException {
        String name = directory.resolve("large.log").toString();
        try (RandomAccessFile file = new RandomAccessFile(name, "rw")) {
            file.writeBytes(start);
            file.setLength(length);
        }
        return name;
    }

    private Invocation run(String... arguments) throws IOException, InterruptedException {
        return finish(start(arguments));
    }

    private Process start(String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(Stream.of(link.toString()), Stream.of(arguments)).toList());
        builder.environment().clear();
        builder.environment().put("PATH", directory.resolve("bin") + ":" + System.getenv("PATH"));
        builder.environment().putAll(environment);
        return builder.directory(directory.toFile()).start();
    }

    private static Invocation finish(Process process) throws IOException, InterruptedException {
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Invocation(process.waitFor(), out, err);
    }

    private List<String> builds() throws IOException {
        return Files.readAllLines(directory.resolve("builds"));
    }

    /** Makes the next change newer than the jar, however coarse the file system's clock is. */
    private static void age(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000_000_000L));
            }
        }
    }

    private static Path write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        return Files.setPosixFilePermissions(
                Files.writeString(file, text), PosixFilePermissions.fromString("rwxr-xr-x"));
    }
}
