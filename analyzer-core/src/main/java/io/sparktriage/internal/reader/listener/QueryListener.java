package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.event.Event;
import io.sparktriage.internal.reader.event.PlanOperator;
import io.sparktriage.internal.reader.event.SparkPlanInfo;
import io.sparktriage.internal.reader.json.JsonCursor;
import io.sparktriage.internal.reader.operator.Operators;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The application's SQL executions. */
final class QueryListener {
    /** Beyond so many running queries, the log must have lost the end of the oldest. */
    private static final int MOST_RUNNING = 1000;

    private static final String BATCH = "batch = ";

    private final TextPool texts;
    private final CallSites callSites;
    private final Operators operators = new Operators();
    private final PlanStore plans = new PlanStore();
    private final Set<QueryState> running = new LinkedHashSet<>();
    /** Those of them that may have adaptive updates still to read. */
    private final Set<QueryState> unread = new LinkedHashSet<>();

    private final IdTable<QueryState> byId = new IdTable<>(QueryState::id);
    /** Most queries run under the settings of the one before. */
    private Map<String, String> lastRawSettings = Map.of();

    private Map<String, String> lastSettings = Map.of();

    QueryListener(TextPool texts) {
        this.texts = texts;
        callSites = new CallSites(texts);
    }

    void started(Event event, long now) {
        QueryState query = get(event.executionId, now);
        // On Databricks one of its jobs can stand earlier in the log, and has then made the query at its own time.
        query.startTime = now;
        query.rootId = event.rootExecutionId >= 0 ? event.rootExecutionId : query.id();
        if (event.hasModifiedSettings) {
            query.settings = sessionSettings(event.settings, Map.of());
        }
        String description = event.fields.text("description");
        CallSites.Lines lines = callSites.find(description, event.fields.text("details"));
        describe(query, description);
        query.userCode = lines.userCode();
        query.callers = lines.callers();
        replanned(event, now);
    }

    private void describe(QueryState query, String description) {
        int number = description.lastIndexOf(BATCH) + BATCH.length();
        String digits = number < BATCH.length() || number > TextPool.SHORT ? "" : description.substring(number);
        int batch = (int) JsonCursor.parseNumber(digits);
        query.batch = batch >= 0 && digits.equals(Integer.toString(batch)) ? batch : -1;
        query.description = texts.clean(query.batch < 0 ? description : description.substring(0, number));
    }

    void replanned(Event event, long now) {
        QueryState query = get(event.executionId, now);
        PlanLinker linker = query.linker;
        if (linker == null) {
            return;
        }
        if (event.unreadPlan != null && query.planOperators > 0) {
            linker.replanLater(event.unreadPlan);
            unread.add(query);
            return;
        }
        SparkPlanInfo plan = event.unreadPlan != null ? event.unreadPlan.get() : event.plan;
        if (plan != null && plan.root != null) {
            linker.replan(plan);
            if (query.planOperators == 0) {
                query.planOperators = plan.operators;
                query.planComputedColumns = plan.computedColumns();
            }
        }
    }

    boolean hasUnreadPlans() {
        return !unread.isEmpty();
    }

    void readPlans() {
        for (QueryState query : unread) {
            if (query.linker != null) {
                query.linker.readUpdates();
            }
        }
        unread.clear();
    }

    void measured(Event event) {
        QueryState query = byId.get(event.executionId);
        if (query != null && query.linker != null) {
            query.linker.measured(event.driverMetrics);
        }
    }

    void ended(Event event, long now) {
        QueryState query = get(event.executionId, now);
        String error = event.fields.text("errorMessage");
        query.endTime = now;
        query.ended = now > 0;
        query.failure = error.isEmpty() ? null : texts.error(error);
        close(query, now);
    }

    private void close(QueryState query, long now) {
        running.remove(query);
        unread.remove(query);
        plans.close(query, now);
    }

    List<QueryState> all() {
        return byId.values();
    }

    void keepOnlyLongestPlans() {
        plans.shrinkTo(0);
    }

    /** Forgets some queries that have ended. */
    void forget(Predicate<QueryState> unwanted) {
        byId.removeIf(unwanted);
    }

    /** Returns the query that started a job, if one did. */
    @Nullable
    QueryState ofJob(Event event, long now, Map<String, String> startupSettings) {
        if (event.executionId < 0) {
            return null;
        }
        QueryState query = get(event.executionId, now);
        if (query.settings == null) {
            query.settings = sessionSettings(event.properties.sqlSettings(), startupSettings);
        }
        return query;
    }

    List<Query> build(long applicationEnd, List<StageState> stages) {
        for (QueryState query : byId.values()) {
            QueryState root = byId.get(query.rootId);
            if (query.userCode == null && root != null) {
                query.userCode = root.userCode;
                query.callers = root.callers;
            }
            query.endTime = Math.max(query.startTime, query.ended ? query.endTime : applicationEnd);
            plans.close(query, query.endTime);
        }
        PlanOperator cut = null;
        PlanSegments segments = null;
        for (StageState stage : stages) {
            PlanOperator root = stage.query == null ? null : stage.query.root;
            if (stage.ran() && stage.top == null && root != null) {
                if (segments == null || root != cut) {
                    cut = root;
                    segments = new PlanSegments(root);
                }
                segments.linkByScopes(stage);
            }
        }
        return List.copyOf(byId.values());
    }

    private QueryState get(long id, long now) {
        QueryState query = byId.get(id);
        if (query == null) {
            query = new QueryState(id, now);
            query.linker = new PlanLinker(texts, operators);
            byId.put(query);
            running.add(query);
            if (running.size() > MOST_RUNNING) {
                close(running.iterator().next(), now);
            }
        }
        return query;
    }

    private Map<String, String> sessionSettings(Map<String, String> all, Map<String, String> startup) {
        Map<String, String> raw = new TreeMap<>();
        for (Map.Entry<String, String> setting : all.entrySet()) {
            if (setting.getKey().startsWith("spark.sql.")
                    && !setting.getValue().equals(startup.get(setting.getKey()))) {
                raw.put(setting.getKey(), setting.getValue());
            }
        }
        if (!raw.equals(lastRawSettings)) {
            Map<String, String> clean = new TreeMap<>();
            for (Map.Entry<String, String> setting : raw.entrySet()) {
                clean.put(texts.clean(setting.getKey()), texts.sessionSetting(setting.getKey(), setting.getValue()));
            }
            lastRawSettings = raw;
            lastSettings = Collections.unmodifiableMap(clean);
        }
        return lastSettings;
    }
}
