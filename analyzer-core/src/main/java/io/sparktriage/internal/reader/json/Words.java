package io.sparktriage.internal.reader.json;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Looks at eight bytes at once. */
final class Words {
    static final long EACH_BYTE = 0x0101010101010101L;
    static final long SPACE = ' ' * EACH_BYTE;
    static final long HIGH_BITS = 0x8080808080808080L;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Words() {}

    /** Marks the first byte of a word that is below a bound by its high bit. Later marks can be false. */
    static long below(long word, int bound) {
        return (word - bound * EACH_BYTE) & ~word & HIGH_BITS;
    }

    /** Returns the index of the first byte whose high bit is set. The quick compiler has no instruction that counts zeros. */
    static int firstMarked(long marks) {
        return (int) ((((marks & -marks) >>> 7) * 0x0001020304050607L) >>> 56);
    }

    static long word(byte[] bytes, int index) {
        return (long) WORDS.get(bytes, index);
    }
}
