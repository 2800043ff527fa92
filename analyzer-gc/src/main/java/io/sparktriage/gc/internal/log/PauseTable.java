package io.sparktriage.gc.internal.log;

import io.sparktriage.gc.report.PauseKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;

/** Pauses in primitive columns, about 90 bytes each. It grows a page at a time, so growing never copies much. */
public final class PauseTable implements Iterable<PauseRow> {
    private static final int PAGE_ROWS = 128;

    private final List<Page> pages = new ArrayList<>();
    private int size;

    public int size() {
        return size;
    }

    public void add(PauseRow row) {
        if (size == pages.size() * PAGE_ROWS) {
            pages.add(new Page());
        }
        size++;
        write(size - 1, row);
    }

    public void addAll(PauseTable other) {
        for (PauseRow row : other) {
            add(row);
        }
    }

    /** Yields one row object again and again, refilled each time. */
    @Override
    public Iterator<PauseRow> iterator() {
        return new Iterator<>() {
            private final PauseRow row = new PauseRow();
            private int next;

            @Override
            public boolean hasNext() {
                return next < size;
            }

            @Override
            public PauseRow next() {
                return read(next++, row);
            }
        };
    }

    /** Forgets the rows from {@code newSize} on. */
    public void truncate(int newSize) {
        size = Math.min(size, newSize);
    }

    public void write(int index, PauseRow row) {
        Page page = page(index);
        int slot = index % PAGE_ROWS;
        page.startMs[slot] = row.startMs;
        page.durationMs[slot] = row.durationMs;
        page.cpuMs[slot] = (float) row.cpuMs;
        page.kind[slot] = row.kind;
        page.distress[slot] = row.distress;
        page.cause[slot] = row.cause;
        for (int column = 0; column < PauseRow.SIZES; column++) {
            // The shift keeps UNKNOWN as it is.
            page.kibibytes[slot * PauseRow.SIZES + column] = (int) Math.min(Integer.MAX_VALUE, row.sizes[column] >> 10);
        }
    }

    /** Fills {@code row} and returns it. */
    public PauseRow read(int index, PauseRow row) {
        Page page = page(index);
        int slot = index % PAGE_ROWS;
        row.startMs = page.startMs[slot];
        row.durationMs = page.durationMs[slot];
        row.cpuMs = page.cpuMs[slot];
        row.kind = page.kind[slot];
        row.distress = page.distress[slot];
        row.cause = page.cause[slot];
        for (int column = 0; column < PauseRow.SIZES; column++) {
            long kibibytes = page.kibibytes[slot * PauseRow.SIZES + column];
            row.sizes[column] = kibibytes < 0 ? PauseRow.UNKNOWN : kibibytes << 10;
        }
        return row;
    }

    public double startMs(int index) {
        return page(index).startMs[index % PAGE_ROWS];
    }

    public double durationMs(int index) {
        return page(index).durationMs[index % PAGE_ROWS];
    }

    public PauseKind kind(int index) {
        return page(index).kind[index % PAGE_ROWS];
    }

    public Distress distress(int index) {
        return page(index).distress[index % PAGE_ROWS];
    }

    public String cause(int index) {
        return page(index).cause[index % PAGE_ROWS];
    }

    public void setCpuMs(int index, double cpuMs) {
        page(index).cpuMs[index % PAGE_ROWS] = (float) cpuMs;
    }

    /** Moves every row in time. */
    public void shift(double byMs) {
        for (Page page : pages) {
            Arrays.setAll(page.startMs, slot -> page.startMs[slot] + byMs);
        }
    }

    private Page page(int index) {
        return pages.get(Objects.checkIndex(index, size) / PAGE_ROWS);
    }

    private static final class Page {
        final double[] startMs = new double[PAGE_ROWS];
        final double[] durationMs = new double[PAGE_ROWS];
        final float[] cpuMs = new float[PAGE_ROWS];
        final PauseKind[] kind = new PauseKind[PAGE_ROWS];
        final Distress[] distress = new Distress[PAGE_ROWS];
        final String[] cause = new String[PAGE_ROWS];
        final int[] kibibytes = new int[PAGE_ROWS * PauseRow.SIZES];
    }
}
