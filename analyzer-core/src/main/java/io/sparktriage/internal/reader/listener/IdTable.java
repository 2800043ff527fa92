package io.sparktriage.internal.reader.listener;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A map from ids to objects, kept as a sorted list to save memory. Spark gives ids in nearly rising order. */
final class IdTable<T> {
    private final ToLongFunction<T> idOf;
    private final List<T> values = new ArrayList<>();

    IdTable(ToLongFunction<T> idOf) {
        this.idOf = idOf;
    }

    @Nullable
    T get(long id) {
        int index = indexOf(id);
        return index < 0 ? null : values.get(index);
    }

    /** Adds an object, or replaces the one with its id. */
    void put(T value) {
        int index = indexOf(idOf.applyAsLong(value));
        if (index < 0) {
            values.add(-index - 1, value);
        } else {
            values.set(index, value);
        }
    }

    void removeIf(Predicate<T> unwanted) {
        values.removeIf(unwanted);
    }

    /** Returns the table itself, to be read only. */
    List<T> values() {
        return values;
    }

    /** Returns the index of an id, or -(insertion point) - 1. It searches from the end, where most ids are found. */
    private int indexOf(long id) {
        int high = values.size() - 1;
        int low = high;
        for (int step = 1; low > 0 && idOf.applyAsLong(values.get(low)) > id; step *= 2) {
            high = low - 1;
            low = Math.max(0, low - step);
        }
        for (low = Math.max(0, low); low <= high; ) {
            int middle = (low + high) >>> 1;
            long found = idOf.applyAsLong(values.get(middle));
            if (found == id) {
                return middle;
            }
            if (found < id) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -low - 1;
    }
}
