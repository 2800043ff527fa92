package io.sparktriage.internal.rule.failed.incident;

import io.sparktriage.internal.catalogue.EntryMatch;
import io.sparktriage.internal.fact.failure.Incident;
import io.sparktriage.internal.rule.Context;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the catalogue says of each incident. Its rule and the verdict both ask, and a search tries hundreds of entries. */
final class CatalogueAnswers {
    private final Context context;
    private final Map<Incident, Optional<EntryMatch>> entries = new HashMap<>(2);
    private final Map<Incident, Optional<String>> commitWarnings = new HashMap<>(2);

    private CatalogueAnswers(Context context) {
        this.context = context;
    }

    static CatalogueAnswers of(Context context) {
        return context.derived(CatalogueAnswers.class, facts -> new CatalogueAnswers(context));
    }

    /** Returns the entry that fits an incident's error best, which may be a team's; null for an unknown exception. */
    @Nullable
    EntryMatch entry(Incident incident) {
        return entries.computeIfAbsent(
                        incident,
                        unused -> Optional.ofNullable(context.catalogue().match(incident.error())))
                .orElse(null);
    }

    /** See {@link CommittedWrites#warning}. */
    Optional<String> commitWarning(Incident incident) {
        return commitWarnings.computeIfAbsent(incident, unused -> CommittedWrites.warning(context, incident));
    }
}
