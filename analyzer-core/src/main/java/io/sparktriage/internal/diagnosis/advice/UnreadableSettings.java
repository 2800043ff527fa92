package io.sparktriage.internal.diagnosis.advice;

import io.sparktriage.internal.fact.settings.Key;
import io.sparktriage.internal.fact.settings.Settings;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The settings that take an amount and hold something else. */
final class UnreadableSettings {
    private static final int LONGEST_QUOTE = 40;

    private UnreadableSettings() {}

    /** Returns a warning for each setting whose value cannot be read. */
    static List<String> of(Context context) {
        List<String> warnings = new ArrayList<>();
        List<Settings> startUp = List.of(context.settings());
        List<Settings> sessions = new ArrayList<>(startUp);
        Map<String, String> last = Map.of();
        for (Query query : context.application().queries()) {
            if (!query.settings().isEmpty() && !query.settings().equals(last)) {
                last = query.settings();
                sessions.add(context.settings().in(query));
            }
        }
        for (Key key : Key.values()) {
            for (Settings settings : key.isSql() ? sessions : startUp) {
                // Databricks chooses some values itself.
                if (settings.isUnreadable(key) && !"auto".equalsIgnoreCase(settings.explicit(key))) {
                    warnings.add(key.nameOn(context.platform()) + " is \""
                            + Units.shorten(String.valueOf(settings.explicit(key)), LONGEST_QUOTE)
                            + "\", which cannot be read as an amount, so no advice rests on it");
                    break;
                }
            }
        }
        return warnings;
    }
}
