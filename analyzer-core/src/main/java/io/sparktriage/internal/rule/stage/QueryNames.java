package io.sparktriage.internal.rule.stage;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.plan.Plans;
import io.sparktriage.internal.fact.plan.TableChange;
import io.sparktriage.internal.fact.plan.TableChanges;
import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.operator.WriteSpec;
import io.sparktriage.internal.text.Units;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Names a query as its author would: by its statement, or by the tables that it writes or reads. */
public final class QueryNames {
    private static final int LONGEST = 60;
    private static final int MOST_TABLES = 2;

    private QueryNames() {}

    /**
     * Returns a noun phrase with no article and no place in the code, such as {@code MERGE into sales.orders}, {@code write to
     * orders} or {@code count of events}. A query that runs inside a statement has the statement's name.
     */
    public static String of(Facts facts, Query query) {
        Optional<TableChange> change = TableChanges.of(facts).containing(query);
        if (change.isPresent()) {
            return of(change.get());
        }
        PlanNode plan = query.plan();
        WriteSpec write = plan == null ? WriteSpec.NONE : plan.operator().write();
        if (!write.target().isEmpty()) {
            return "write to " + Units.shorten(write.target(), LONGEST);
        }
        String call = CallSite.method(query.description());
        if (call.isEmpty() && !query.description().isBlank()) {
            return "query \"" + Units.shorten(query.description().strip().replaceAll("\\s+", " "), LONGEST) + "\"";
        }
        // A name such as $anonfun$run$1 is the compiler's, and "sql" says nothing of the statement.
        boolean telling = !call.isEmpty() && !call.startsWith("$") && !call.equals("sql");
        String action = write.command() == WriteSpec.Command.WRITE ? "write" : telling ? call : "query";
        String tables = plan == null ? "" : tables(plan);
        if (tables.isEmpty()) {
            return action.equals("query") ? "query " + query.id() : action + " in query " + query.id();
        }
        return action + (action.equals("write") ? " from " : " of ") + tables;
    }

    public static String of(TableChange change) {
        PlanNode target = change.target();
        String table = target == null ? "a Delta table" : PlanLabels.table(target);
        return switch (change.statement()) {
            case MERGE -> "MERGE into " + table;
            case UPDATE -> "UPDATE of " + table;
            case DELETE -> "DELETE from " + table;
            case UPDATE_OR_DELETE -> "UPDATE or DELETE on " + table;
        };
    }

    /** Returns the tables that a plan reads, the one with the most rows first. */
    private static String tables(PlanNode plan) {
        List<String> names = Plans.leaves(plan).stream()
                .filter(leaf ->
                        Plans.readsStoredData(leaf) && leaf.operator().scan().named())
                .sorted(Comparator.comparingLong(leaf -> -Plans.rows(leaf)))
                .map(PlanLabels::table)
                .distinct()
                .toList();
        return names.size() <= MOST_TABLES
                ? String.join(" and ", names)
                : names.get(0) + " and " + (names.size() - 1) + " more tables";
    }
}
