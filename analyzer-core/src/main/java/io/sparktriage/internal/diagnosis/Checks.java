package io.sparktriage.internal.diagnosis;

import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.failed.FailedChecks;
import io.sparktriage.internal.rule.gc.GcChecks;
import io.sparktriage.internal.rule.query.QueryChecks;
import io.sparktriage.internal.rule.slow.SlowChecks;
import io.sparktriage.internal.rule.stream.StreamChecks;
import java.util.List;
import java.util.stream.Stream;

/** The built-in rules. They hold no state, so all analyzers share them. */
public final class Checks {
    private static final List<Check> ALL = Stream.of(
                    SlowChecks.all(), QueryChecks.all(), StreamChecks.all(), FailedChecks.all(), GcChecks.all())
            .flatMap(List::stream)
            .toList();

    private Checks() {}

    /** Returns every rule, in the order of the rule reference. */
    public static List<Check> all() {
        return ALL;
    }
}
