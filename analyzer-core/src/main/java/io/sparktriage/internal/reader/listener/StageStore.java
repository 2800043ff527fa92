package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.report.StageSummary;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The data that an application's stages share. A loop or a stream runs hundreds of thousands of stages, of only a few
 * kinds.
 */
final class StageStore {
    private static final int RECENT = 4096;
    private static final int[] NONE = {};

    /** What stages from the same code have in common. */
    @SuppressWarnings("ArrayRecordComponent") // Its own equals is not used.
    record Site(
            StageStore store,
            String name,
            @Nullable String userCode,
            List<String> callers,
            int[] parentOffsets,
            int[] packedRdds) {}

    PackedRows rows = new PackedRows(StageTasks.COLUMNS);
    final StageTasks noTasks = new StageTasks(new PackedRows(0));
    final Site unknown = new Site(this, "", null, List.of(), NONE, NONE);
    final RddStore lineages;

    private final int[][] arrays = new int[RECENT][];
    private final @Nullable Site[] sites = new Site[RECENT];
    /** Its elements are immutable, so threads that read one report may race for a slot. */
    private final @Nullable StageSummary[] summaries = new StageSummary[RECENT];

    StageStore(TextPool texts) {
        lineages = new RddStore(texts);
    }

    /** Returns an equal array that was seen recently, so that the two are shared; else returns the one given. */
    int[] shared(int[] numbers) {
        int slot = slot(Arrays.hashCode(numbers));
        if (!Arrays.equals(arrays[slot], numbers)) {
            arrays[slot] = numbers;
        }
        return arrays[slot];
    }

    /** Returns ids as a shared array of their distances from a base. */
    int[] offsets(int[] ids, int base) {
        int[] offsets = new int[ids.length];
        for (int index = 0; index < ids.length; index++) {
            offsets[index] = ids[index] - base;
        }
        return shared(offsets);
    }

    Site site(String name, @Nullable String userCode, List<String> callers, int[] parentOffsets, int[] packedRdds) {
        int slot = slot((name.hashCode() * 31 + Arrays.hashCode(parentOffsets)) * 31 + Arrays.hashCode(packedRdds));
        Site known = sites[slot];
        if (known == null
                || !known.name.equals(name)
                || !Objects.equals(known.userCode, userCode)
                || !known.callers.equals(callers)
                || !Arrays.equals(known.parentOffsets, parentOffsets)
                || !Arrays.equals(known.packedRdds, packedRdds)) {
            known = new Site(this, name, userCode, callers, parentOffsets, packedRdds);
            sites[slot] = known;
        }
        return known;
    }

    /** Returns the summary of a stage that is too small to keep its own. Recent summaries are cached. */
    StageSummary summary(StageState stage) {
        int slot = stage.id() & (RECENT - 1);
        StageSummary summary = summaries[slot];
        if (summary == null || summary.stageId() != stage.id() || summary.attemptId() != stage.attempt()) {
            summary = StageFigures.summarize(stage, stage.tasks);
            summaries[slot] = summary;
        }
        return summary;
    }

    private static int slot(int hash) {
        return ((hash * 0x9E3779B9) >>> 16) & (RECENT - 1);
    }
}
