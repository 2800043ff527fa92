package io.sparktriage.build;

import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * The class that {@link java.lang.invoke.LambdaMetafactory} would make for one lambda or method reference. It has a field
 * for each captured value, and one method that passes those and its own arguments to the lambda's body.
 *
 * @param name the internal name of the class
 * @param site the instruction that javac wrote for the lambda
 */
record LambdaClass(String name, InvokeDynamicInsnNode site) {
    private static final String FACTORY = "of";
    private static final String INSTANCE = "INSTANCE";
    private static final Type OBJECT = Type.getType(Object.class);

    /** A serializable lambda has another bootstrap method, and is left to the JVM. */
    static boolean canReplace(InvokeDynamicInsnNode site) {
        return site.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                && site.bsm.getName().equals("metafactory");
    }

    /** Returns the instruction that takes the site's place: from the same captured values, it gives the same interface. */
    MethodInsnNode factoryCall() {
        return new MethodInsnNode(Opcodes.INVOKESTATIC, name, FACTORY, site.desc);
    }

    byte[] bytes(String nestHost, int classFileVersion) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        int access = Opcodes.ACC_FINAL | Opcodes.ACC_SUPER | Opcodes.ACC_SYNTHETIC;
        String[] interfaces = {Type.getReturnType(site.desc).getInternalName()};
        writer.visit(classFileVersion, access, name, null, OBJECT.getInternalName(), interfaces);
        writer.visitNestHost(nestHost);
        writeConstructor(writer);
        if (captured().length == 0) {
            writeSingleInstance(writer);
        }
        writeFactory(writer);
        writeInterfaceMethod(writer);
        return writer.toByteArray();
    }

    private void writeConstructor(ClassWriter writer) {
        GeneratorAdapter code = new GeneratorAdapter(Opcodes.ACC_PRIVATE, constructor(), null, null, writer);
        code.loadThis();
        code.invokeConstructor(OBJECT, Method.getMethod("void <init>()"));
        for (int index = 0; index < captured().length; index++) {
            Type type = captured()[index];
            writer.visitField(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, field(index), type.getDescriptor(), null, null);
            code.loadThis();
            code.loadArg(index);
            code.putField(self(), field(index), type);
        }
        code.returnValue();
        code.endMethod();
    }

    /** As in the JVM, a lambda that captures nothing is made once. */
    private void writeSingleInstance(ClassWriter writer) {
        int access = Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC | Opcodes.ACC_FINAL;
        writer.visitField(access, INSTANCE, self().getDescriptor(), null, null);
        GeneratorAdapter code =
                new GeneratorAdapter(Opcodes.ACC_STATIC, Method.getMethod("void <clinit>()"), null, null, writer);
        construct(code);
        code.putStatic(self(), INSTANCE, self());
        code.returnValue();
        code.endMethod();
    }

    private void writeFactory(ClassWriter writer) {
        GeneratorAdapter code =
                new GeneratorAdapter(Opcodes.ACC_STATIC, new Method(FACTORY, site.desc), null, null, writer);
        if (captured().length == 0) {
            code.getStatic(self(), INSTANCE, self());
        } else {
            construct(code);
        }
        code.returnValue();
        code.endMethod();
    }

    private void construct(GeneratorAdapter code) {
        code.newInstance(self());
        code.dup();
        code.loadArgs();
        code.invokeConstructor(self(), constructor());
    }

    private void writeInterfaceMethod(ClassWriter writer) {
        Type erased = (Type) site.bsmArgs[0];
        Handle body = (Handle) site.bsmArgs[1];
        Type specific = (Type) site.bsmArgs[2];
        Type owner = Type.getObjectType(body.getOwner());
        boolean constructs = body.getTag() == Opcodes.H_NEWINVOKESPECIAL;
        List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(body.getDesc())));
        GeneratorAdapter code = new GeneratorAdapter(
                Opcodes.ACC_PUBLIC, new Method(site.name, erased.getDescriptor()), null, null, writer);
        if (constructs) {
            code.newInstance(owner);
            code.dup();
        } else if (body.getTag() != Opcodes.H_INVOKESTATIC) {
            parameters.add(0, owner);
        }
        for (int index = 0; index < captured().length; index++) {
            code.loadThis();
            code.getField(self(), field(index), captured()[index]);
        }
        for (int index = 0; index < erased.getArgumentCount(); index++) {
            Type argument = specific.getArgumentTypes()[index];
            code.loadArg(index);
            convert(code, erased.getArgumentTypes()[index], argument);
            convert(code, argument, parameters.get(captured().length + index));
        }
        code.visitMethodInsn(opcodeOf(body), body.getOwner(), body.getName(), body.getDesc(), body.isInterface());
        if (erased.getReturnType().getSort() != Type.VOID) {
            convert(code, constructs ? owner : Type.getReturnType(body.getDesc()), erased.getReturnType());
        }
        code.returnValue();
        code.endMethod();
    }

    private static int opcodeOf(Handle body) {
        return switch (body.getTag()) {
            case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
            case Opcodes.H_NEWINVOKESPECIAL -> Opcodes.INVOKESPECIAL;
            default -> body.isInterface() ? Opcodes.INVOKEINTERFACE : Opcodes.INVOKEVIRTUAL;
        };
    }

    /** Widens, boxes, unboxes or casts the value on top of the stack. */
    private static void convert(GeneratorAdapter code, Type from, Type to) {
        if (from.equals(to)) {
            return;
        }
        if (isPrimitive(from) && isPrimitive(to)) {
            code.cast(from, to);
        } else if (isPrimitive(from)) {
            code.valueOf(from);
        } else if (!isPrimitive(to)) {
            code.checkCast(to);
        } else if (from.equals(Type.getType(Character.class))) {
            // Every other box that widens is a Number, which can give any primitive.
            code.unbox(Type.CHAR_TYPE);
            code.cast(Type.CHAR_TYPE, to);
        } else {
            code.unbox(to);
        }
    }

    private static boolean isPrimitive(Type type) {
        return type.getSort() != Type.OBJECT && type.getSort() != Type.ARRAY;
    }

    private Type self() {
        return Type.getObjectType(name);
    }

    private Type[] captured() {
        return Type.getArgumentTypes(site.desc);
    }

    private Method constructor() {
        return new Method("<init>", Type.VOID_TYPE, captured());
    }

    private static String field(int index) {
        return "captured" + index;
    }
}
