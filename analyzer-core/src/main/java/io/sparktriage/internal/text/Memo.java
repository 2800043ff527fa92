package io.sparktriage.internal.text;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the last few results of a function of a short text, such as an operator's name. Threads may share one: its entries
 * are immutable, so a race costs only another call.
 */
public final class Memo<T> {
    private static final int SLOTS = 256;
    private static final int LONGEST = 1000;

    private record Entry<T>(String text, T result) {}

    private final Function<String, T> function;

    @SuppressWarnings("unchecked") // Only entries of this type are stored.
    private final @Nullable Entry<T>[] entries = (Entry<T>[]) new Entry<?>[SLOTS];

    /** Takes a function whose results are immutable. */
    public Memo(Function<String, T> function) {
        this.function = function;
    }

    public T of(String text) {
        if (text.length() > LONGEST) {
            return function.apply(text);
        }
        int slot = (text.hashCode() * 0x9E3779B9) >>> 16 & (SLOTS - 1);
        Entry<T> entry = entries[slot];
        if (entry == null || !entry.text.equals(text)) {
            entry = new Entry<>(text, function.apply(text));
            entries[slot] = entry;
        }
        return entry.result;
    }
}
