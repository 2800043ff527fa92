package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.Locality;
import io.sparktriage.internal.model.TaskOutcome;
import io.sparktriage.internal.model.TaskTable;
import io.sparktriage.rule.TaskMetric;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** One stage attempt's rows in the store that holds all the application's tasks. */
@SuppressWarnings("EnumOrdinal") // The ordinals index arrays and are never stored outside this process.
final class StageTasks implements TaskTable {
    // The columns that follow the metrics.
    static final int TASK_ID = TaskMetric.values().length;
    static final int EXECUTOR = TASK_ID + 1;
    static final int PARTITION = TASK_ID + 2;
    static final int OUTCOME = TASK_ID + 3;
    static final int LOCALITY = TASK_ID + 4;
    static final int SPECULATIVE = TASK_ID + 5;
    /** 1 if the log lacks its start. The History Server then leaves its metrics out. */
    static final int START_MISSING = TASK_ID + 6;

    static final int COLUMNS = TASK_ID + 7;

    private static final List<TaskOutcome> OUTCOMES = List.of(TaskOutcome.values());
    private static final List<Locality> LOCALITIES = List.of(Locality.values());
    private static final int[] NO_ROWS = {};

    private final PackedRows store;
    /** Empty while its rows follow one another in the store, from the first. */
    private int[] storeRows = NO_ROWS;

    private int first;
    private int size;
    private boolean allSucceeded = true;

    StageTasks(PackedRows store) {
        this.store = store;
    }

    /** Appends a row and returns its number. */
    int add(long[] row) {
        int stored = store.add(row);
        allSucceeded &= row[OUTCOME] == TaskOutcome.SUCCESS.ordinal();
        if (size == 0) {
            first = stored;
        } else if (storeRows.length > 0 || stored != first + size) {
            if (storeRows.length == 0) {
                storeRows = new int[size];
                for (int earlier = 0; earlier < size; earlier++) {
                    storeRows[earlier] = first + earlier;
                }
            }
            if (size == storeRows.length) {
                storeRows = Arrays.copyOf(storeRows, size + (size >> 1) + 2);
            }
            storeRows[size] = stored;
        }
        return size++;
    }

    /** Returns the same rows in another store. */
    StageTasks copyInto(PackedRows other) {
        StageTasks copy = new StageTasks(other);
        long[] values = new long[COLUMNS];
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < COLUMNS; column++) {
                values[column] = column(column, row);
            }
            copy.add(values);
        }
        return copy;
    }

    void trim() {
        if (size < storeRows.length) {
            storeRows = Arrays.copyOf(storeRows, size);
        }
    }

    long column(int column, int row) {
        return store.get(column, storeRows.length == 0 ? first + Objects.checkIndex(row, size) : storeRows[row]);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public long get(TaskMetric metric, int row) {
        return column(metric.ordinal(), row);
    }

    @Override
    public long sum(TaskMetric metric) {
        long sum = 0;
        for (int row = 0; row < size; row++) {
            sum += get(metric, row);
        }
        return sum;
    }

    @Override
    public TaskOutcome outcome(int row) {
        return allSucceeded ? TaskOutcome.SUCCESS : OUTCOMES.get((int) column(OUTCOME, row));
    }

    @Override
    public Locality locality(int row) {
        return LOCALITIES.get((int) column(LOCALITY, row));
    }

    @Override
    public int executor(int row) {
        return (int) column(EXECUTOR, row);
    }

    @Override
    public int partition(int row) {
        return (int) column(PARTITION, row);
    }

    @Override
    public boolean speculative(int row) {
        return column(SPECULATIVE, row) != 0;
    }
}
