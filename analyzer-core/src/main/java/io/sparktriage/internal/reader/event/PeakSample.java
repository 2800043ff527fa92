package io.sparktriage.internal.reader.event;

import io.sparktriage.internal.model.MemoryPeaks;
import io.sparktriage.internal.reader.json.Form;
import io.sparktriage.internal.reader.json.JsonCursor;
import java.util.Arrays;
import java.util.List;

/** The memory figures of an {@code Executor Metrics} object, or the highest of many. */
public final class PeakSample {
    private static final List<String> NAMES = List.of(
            "JVMHeapMemory",
            "JVMOffHeapMemory",
            "OnHeapExecutionMemory",
            "OnHeapStorageMemory",
            "OffHeapUnifiedMemory",
            "DirectPoolMemory",
            "ProcessTreeJVMRSSMemory",
            "ProcessTreePythonRSSMemory",
            "ProcessTreeOtherRSSMemory");

    private final long[] bytes = new long[NAMES.size()];
    private boolean sampled;

    void clear() {
        if (sampled) {
            Arrays.fill(bytes, 0);
            sampled = false;
        }
    }

    public boolean sampled() {
        return sampled;
    }

    /** Declares the figures under a path, and returns the first one's slot. */
    static int declare(Form form, String path) {
        int last = 0;
        for (String name : NAMES) {
            last = form.declareNumber(path + name, 0);
        }
        return last + 1 - NAMES.size();
    }

    /** Raises the figures to those that a form has read. */
    void raise(Form form, int firstSlot) {
        for (int index = 0; index < bytes.length; index++) {
            long value = form.number(firstSlot + index);
            if (value > bytes[index]) {
                bytes[index] = JsonCursor.amount(value);
                sampled = true;
            }
        }
    }

    public void raise(PeakSample other) {
        for (int index = 0; other.sampled && index < bytes.length; index++) {
            bytes[index] = Math.max(bytes[index], other.bytes[index]);
        }
        sampled |= other.sampled;
    }

    public MemoryPeaks peaks() {
        return sampled
                ? new MemoryPeaks(
                        bytes[0], bytes[1], bytes[2], bytes[3], bytes[4], bytes[5], bytes[6], bytes[7], bytes[8])
                : MemoryPeaks.NOT_SAMPLED;
    }
}
