package io.sparktriage.internal.output.scan;

import io.sparktriage.internal.output.Document;
import io.sparktriage.internal.output.Style;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ReportOptions;
import java.io.IOException;
import java.util.List;

/** Cuts the summary's lists short, unless all was asked for, and says what was left out. */
public record ListLimits(ReportOptions options) {
    private static final int MOST_ENTRIES = 10;

    public <T> List<T> first(List<T> items) {
        return first(items, MOST_ENTRIES);
    }

    <T> List<T> first(List<T> items, int count) {
        return options.all() ? items : items.subList(0, Math.min(count, items.size()));
    }

    void more(Document document, long count, String noun) throws IOException {
        if (count > 0) {
            String forMore = options.all() ? "--format csv" : options.allSwitch();
            document.paragraph(Style.FAINT, "and " + Units.count(count, "more " + noun) + ": " + forMore + ".");
        }
    }
}
