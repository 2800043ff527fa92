package io.sparktriage.internal.report;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.plan.Action;
import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.rule.stage.QueryNames;
import io.sparktriage.internal.text.Units;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names queries and jobs as their author would, with the line of code that started them. */
final class ActionNames {
    /** Spark describes a batch with the stream's name, if it has one, and then with three lines of ids. */
    private static final Pattern BATCH = Pattern.compile("(?s)(.*)id = \\S+\\s+runId = \\S+\\s+batch = (\\w+)\\s*");

    private static final int LONGEST = 40;

    private ActionNames() {}

    /** Returns a name such as {@code write to orders at Load.scala:91} or {@code collect (job 4) at Load.scala:20}. */
    static String of(Facts facts, Action action) {
        return withoutPlace(facts, action) + place(action.userCode());
    }

    static String withoutPlace(Facts facts, Action action) {
        Query query = action.query();
        return query != null ? query(facts, query) : job(action.jobId(), action.name());
    }

    /** Returns the name of the query or the job that a stage ran for. */
    static String owner(Facts facts, Stage stage) {
        Query query = stage.query();
        return (query != null
                        ? query(facts, query)
                        : job(stage.jobId(), stage.summary().name()))
                + place(stage.userCode());
    }

    static String place(@Nullable String userCode) {
        return userCode == null ? "" : " at " + userCode;
    }

    private static String query(Facts facts, Query query) {
        Matcher batch = BATCH.matcher(query.description());
        if (!batch.matches()) {
            return QueryNames.of(facts, query);
        }
        String stream = batch.group(1).strip();
        return "batch " + batch.group(2) + (stream.isEmpty() ? "" : " of " + Units.shorten(stream, LONGEST));
    }

    private static String job(int id, String callSite) {
        String job = id >= 0 ? "job " + id : "a job";
        String call = CallSite.method(callSite);
        // A name such as $anonfun$run$1 is the compiler's.
        return call.isEmpty() || call.startsWith("$") ? job : Units.shorten(call, LONGEST) + " (" + job + ")";
    }
}
