package io.sparktriage.internal.rule.failed;

import io.sparktriage.internal.catalogue.Circumstances;
import io.sparktriage.internal.catalogue.EntryMatch;
import io.sparktriage.internal.model.failure.Clue;
import io.sparktriage.internal.model.failure.ErrorChain;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Thrown;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Fix;
import io.sparktriage.internal.rule.failed.incident.CauseKind;
import io.sparktriage.internal.rule.failed.incident.EntryAdvice;
import io.sparktriage.internal.rule.failed.incident.FailurePattern;
import io.sparktriage.internal.rule.failed.incident.IncidentContext;
import io.sparktriage.internal.trace.ErrorMessages;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Words an exception, wherever it was thrown: its cause, what its chain says, and a remedy only where one is known. */
final class ExceptionWording {
    private static final int MOST_OTHERS = 2;
    /** Enough of a message to know it again in another. */
    private static final int RECOGNISABLE = 60;

    private static final String ABORTED = "Job aborted due to stage failure: ";

    // s3a://lake/orders/part-7.parquet    [amount]    `amount`
    private static final Pattern NAME =
            Pattern.compile("(?<=/)[^/\\s]*[^/\\s.,:;')](?=[.,:;')]*(?:\\s|$))|(?<= )[\\[`]\\w+[\\]`]");

    /** What wrappers say that only pass an error on. */
    private static final Pattern ONLY_RELAYS = Pattern.compile(
            "(?:\\[\\w+] )?(?:Job aborted|Lost task|Task failed while writing rows$"
                    + "|An error occurred while calling|Exception thrown in awaitResult|Writing job (?:aborted|failed)"
                    + "|An exception was thrown from|Query \\[id|Query .* terminated with exception|User class threw|Boxed )");

    private ExceptionWording() {}

    /**
     * Describes the error of an incident.
     *
     * @param failed says what failed, such as {@code the driver failed}
     * @param lead the words before an exception's class, such as {@code the driver threw}
     */
    static FindingBuilder describe(IncidentContext failure, String failed, String lead) {
        if (failure.error().headline().isEmpty()) {
            return failure.finding(failed + ", and the log does not show the error")
                    .fix("Pass the lines above these too: the first that says Lost task has the error.");
        }
        ErrorChain chain = failure.error().chain();
        EntryMatch known = failure.known;
        Circumstances here = failure.circumstances();
        Thrown telling = known == null || chain.isEmpty() ? chain.root() : known.thrown();
        Optional<String> cause = known == null ? Optional.empty() : known.cause(here);
        // What the cause has already said of the message is not said again.
        boolean brief =
                known != null && known.causeQuotesError(here) && !telling.type().isEmpty();
        String headline =
                chain.isEmpty() ? failure.error().message() : brief ? name(telling) : headline(telling, chain);
        // A message with no class and no error class is a sentence of its own.
        boolean bare = telling.type().isEmpty() && telling.errorClass().isEmpty();
        String thrown = (bare ? failed + ":" : lead) + " " + headline;
        FindingBuilder finding = failure.finding(cause.orElse(thrown));
        if (!telling.type().isEmpty()) {
            finding.evidence("exception", telling.simpleType());
        }
        finding.evidence("kind", known == null ? CauseKind.UNKNOWN.kind() : known.kind());
        FailurePattern pattern =
                FailurePattern.of(failure, known != null && known.entry().data());
        detail(finding, known == null ? "" : known.meaning(here));
        boolean saysMore =
                !brief || !failure.incident.onDriver() || !telling.errorClass().isEmpty();
        detail(
                finding,
                (cause.isPresent() && saysMore ? sentence(thrown) : "")
                        + (brief ? "" : " " + others(chain, telling)).stripTrailing() + " "
                        + pattern.detail().strip());
        // A fallback knows less of the error than the error's author does. Any other entry has weighed that advice.
        boolean general = known == null || known.entry().fallback();
        String quoted = general ? QuotedAdvice.of(chain) : "";
        if (known != null) {
            finding.fix(Fix.of((known.fix(here) + " " + quoted).strip()).needing(EntryAdvice.needs(failure, known)));
        } else if (!quoted.isEmpty()) {
            finding.fix(quoted);
        }
        // What the failures' pattern proves outweighs a general entry, and a guess is never added to it.
        if (pattern.followsMachine() && general) {
            finding.fixFirst(Fix.of(pattern.advice()));
        } else if (!pattern.advice().isEmpty()) {
            finding.fix(pattern.advice());
        }
        if (known == null) {
            describeUnknown(failure.error(), finding);
        }
        return finding;
    }

    /** Says what the stack trace itself holds: that it is cut short, or which library threw. */
    private static void describeUnknown(Failure error, FindingBuilder finding) {
        if (error.shows(Clue.ONLY_WRAPS)) {
            finding.detail("This exception only wraps the real error, which is missing from the text.")
                    .fixFirst(
                            Fix.of(
                                    "Find the lines that begin with \"Caused by\" below it, or the first error above it, and pass the whole trace."));
            return;
        }
        String library = error.chain().root().library();
        if (!library.isEmpty()) {
            finding.detail("It was thrown inside " + library + ".").evidence("library", library);
        }
        if (!finding.hasFix()) {
            finding.fix("Start from the error's message"
                    + (finding.location() == null ? "" : " and the code at " + finding.location())
                    + (library.isEmpty() ? "" : ", and look it up in the issues of the library that threw it")
                    + ". This error has no known remedy.");
        }
    }

    private static String sentence(String words) {
        return IncidentContext.asSummary(words) + (words.endsWith("?") || words.endsWith("...") ? "" : ".");
    }

    /** Returns an exception's class and error class, such as {@code AnalysisException [UNRESOLVED_COLUMN]}. */
    private static String name(Thrown thrown) {
        boolean named = !thrown.errorClass().isEmpty() && !thrown.errorClass().startsWith("_LEGACY");
        return thrown.simpleType() + (named ? " [" + thrown.errorClass() + "]" : "");
    }

    private static void detail(FindingBuilder finding, String text) {
        if (!text.isBlank()) {
            finding.detail(text.strip());
        }
    }

    private static String headline(Thrown thrown, ErrorChain chain) {
        String gist = gist(thrown, chain);
        String type = thrown.simpleType();
        String headline = type.isEmpty() || gist.isEmpty() ? type + gist : type + ": " + gist;
        return headline.isEmpty() ? "no message" : headline;
    }

    /** Leaves out the cause that a wrapper's message ends by quoting. */
    private static String gist(Thrown thrown, ErrorChain chain) {
        String statement = thrown.statement();
        List<Thrown> all = chain.thrown();
        for (Thrown cause : all.subList(all.indexOf(thrown) + 1, all.size())) {
            int quoted = cause.type().isEmpty() ? -1 : statement.indexOf(cause.type() + ": ");
            statement = quoted > 0 ? statement.substring(0, quoted) : statement;
        }
        return ErrorMessages.gist(statement.startsWith(ABORTED) ? statement.substring(ABORTED.length()) : statement);
    }

    /** Returns the chain's other exceptions that add something, such as the file or the column, the nearest first. */
    private static String others(ErrorChain chain, Thrown telling) {
        List<Thrown> all = chain.thrown();
        int at = all.indexOf(telling);
        List<String> told = new ArrayList<>(List.of(gist(telling, chain)));
        List<String> sentences = new ArrayList<>();
        Thrown root = chain.root();
        if (!root.equals(telling) && !root.statement().isEmpty() && adds(gist(root, chain), told)) {
            sentences.add("Caused by " + headline(root, chain) + ".");
        }
        for (int index = at - 1; index >= 0 && sentences.size() < MOST_OTHERS; index--) {
            String gist = gist(all.get(index), chain);
            if (!ONLY_RELAYS
                            .matcher(ErrorMessages.gist(all.get(index).statement()))
                            .lookingAt()
                    && adds(gist, told)) {
                sentences.add("Reported as " + headline(all.get(index), chain) + ".");
            }
        }
        return String.join(" ", sentences);
    }

    private static boolean adds(String gist, List<String> told) {
        String earlier = String.join("\n", told);
        List<String> names =
                NAME.matcher(gist).results().map(MatchResult::group).toList();
        boolean adds = names.isEmpty()
                ? !earlier.contains(gist.substring(0, Math.min(gist.length(), RECOGNISABLE)))
                : !names.stream().allMatch(earlier::contains);
        return adds && told.add(gist);
    }
}
