package io.sparktriage.build;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Gives each lambda its class at build time. The JVM would otherwise make and link that class when the lambda is first
 * reached, and a short run reaches hundreds. The program behaves the same with and without this step. docs/performance.md
 * says what it saves.
 */
public final class PrelinkLambdas {
    private static final String INFIX = "$$Lambda";
    private static final String SUFFIX = ".class";

    private final Path folder;
    /** The classes that javac wrote, by their internal names. */
    private final Map<String, ClassNode> compiled = new TreeMap<>();

    private final Set<ClassNode> changed = new HashSet<>();

    private PrelinkLambdas(Path folder) {
        this.folder = folder;
    }

    /** Rewrites the folder of classes that is its one argument. A second run changes nothing. */
    public static void main(String[] arguments) throws IOException {
        new PrelinkLambdas(Path.of(arguments[0])).run();
    }

    private void run() throws IOException {
        for (Path file : classFiles()) {
            if (!isLambda(file)) {
                ClassNode type = new ClassNode();
                new ClassReader(Files.readAllBytes(file)).accept(type, 0);
                compiled.put(type.name, type);
            }
        }
        for (ClassNode type : compiled.values()) {
            replaceLambdas(type);
        }
        for (ClassNode type : changed) {
            ClassWriter writer = new ClassWriter(0);
            type.accept(writer);
            Files.write(fileOf(type.name), writer.toByteArray());
        }
        deleteLambdasOfEarlierBuilds();
    }

    private void replaceLambdas(ClassNode type) throws IOException {
        // A lambda's body is a private method, so its class joins the nest of the class that holds it.
        ClassNode host = type.nestHostClass == null ? type : Objects.requireNonNull(compiled.get(type.nestHostClass));
        int count = 0;
        for (MethodNode method : type.methods) {
            for (AbstractInsnNode instruction : method.instructions.toArray()) {
                if (instruction instanceof InvokeDynamicInsnNode site && LambdaClass.canReplace(site)) {
                    LambdaClass lambda = new LambdaClass(type.name + INFIX + count++, site);
                    Files.write(fileOf(lambda.name()), lambda.bytes(host.name, type.version));
                    method.instructions.set(site, lambda.factoryCall());
                    host.visitNestMember(lambda.name());
                    changed.addAll(List.of(type, host));
                }
            }
        }
    }

    /** Maven removes only the classes that javac wrote, so those of a deleted lambda would stay. */
    private void deleteLambdasOfEarlierBuilds() throws IOException {
        Set<Path> inUse = new HashSet<>();
        for (ClassNode type : compiled.values()) {
            if (type.nestMembers != null) {
                type.nestMembers.forEach(member -> inUse.add(fileOf(member)));
            }
        }
        for (Path file : classFiles()) {
            if (isLambda(file) && !inUse.contains(file)) {
                Files.delete(file);
            }
        }
    }

    private List<Path> classFiles() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.toString().endsWith(SUFFIX)).toList();
        }
    }

    private static boolean isLambda(Path file) {
        return file.getFileName().toString().contains(INFIX);
    }

    private Path fileOf(String internalName) {
        return folder.resolve(internalName + SUFFIX);
    }
}
