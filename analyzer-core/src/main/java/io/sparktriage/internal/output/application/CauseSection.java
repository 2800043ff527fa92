package io.sparktriage.internal.output.application;

import io.sparktriage.internal.output.Document;
import io.sparktriage.internal.output.Style;
import io.sparktriage.internal.output.Wording;
import io.sparktriage.internal.report.FinishedReport;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.Evidence;
import io.sparktriage.report.Finding;
import io.sparktriage.report.RootCause;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Why the application failed, or where it stopped: the cause, its fix, whether to retry, and then the evidence. */
record CauseSection(FinishedReport report, RootCause cause, Document document, FindingLayout findings, Detail detail) {
    /** Three lines of a terminal. A cause that quotes a longer message would push the fix down the screen. */
    private static final int LONGEST_CAUSE = 265;

    /** Takes the cause's own finding, which is missing if its rule was switched off. */
    void write(Optional<Finding> finding, boolean withSettings) throws IOException {
        document.opening(
                Wording.causeHeading(report.application()),
                detail == Detail.SCREEN ? Units.shorten(cause.summary(), LONGEST_CAUSE) : cause.summary());
        if (finding.isPresent()) {
            findings.fix(finding.get());
            findings.snippet(finding.get(), false);
        }
        if (withSettings) {
            document.settingsOfFix(report.settings(), detail.whole());
        }
        document.paragraph(Style.PLAIN, "Retry: " + retry());
        document.paragraph(Style.PLAIN, "");
        if (finding.isPresent()) {
            findings.evidence(finding.get());
        }
        document.chain(cause.chain(), detail == Detail.ALL);
        for (String place : List.of(finding.map(CauseSection::placeInCode).orElse(""), placeInLog())) {
            if (!place.isEmpty()) {
                document.paragraph(Style.PLAIN, place);
            }
        }
        if (detail.whole()) {
            document.paragraph(
                    Style.FAINT,
                    "Rule " + cause.rule()
                            + finding.map(own -> ", " + Wording.lowerCase(own.severity()))
                                    .orElse("") + ". Kind: " + cause.kind() + ".");
        }
        quotations();
    }

    private String retry() {
        return switch (cause.retry()) {
            case AS_IS ->
                Headline.of(report).mayStillRun()
                        ? "yes, as it is, but only if this run has ended and failed."
                        : "yes, it can succeed as it is.";
            case WITH_SETTINGS ->
                report.settings().size() == 1
                        ? "yes, once the setting is changed."
                        : "yes, once the settings are changed.";
            case NO -> "no, it would fail the same way.";
            case UNKNOWN -> "the log does not show whether that is safe or would help.";
        };
    }

    /** Returns a sentence on the user's line; empty if it is unknown, or has been named and has no callers to add. */
    private static String placeInCode(Finding finding) {
        if (finding.location().isEmpty()) {
            return "";
        }
        String place = finding.location().get();
        if (finding.evidence().get("calledFrom") instanceof Evidence.Text callers) {
            return "At " + place + ", called from " + callers.value() + ".";
        }
        boolean named = finding.summary().contains(place)
                || finding.advice().stream().limit(1).anyMatch(fix -> fix.contains(place));
        return named ? "" : "At " + place + ".";
    }

    private String placeInLog() {
        return cause.excerpt()
                .map(excerpt -> "See " + excerpt.file() + ", line " + excerpt.line() + ".")
                .orElse("");
    }

    private void quotations() throws IOException {
        String errors = cause.errors().stream().map(CauseSection::lines).collect(Collectors.joining("\nCaused by: "));
        String excerpt = cause.excerpt().map(RootCause.Excerpt::text).orElse("");
        if (!errors.contains(excerpt.strip())) {
            document.quote("That part of the log", excerpt, detail == Detail.ALL);
        }
        if (!errors.isEmpty()) {
            document.quote("The whole error", errors, detail == Detail.ALL);
        }
    }

    private static String lines(RootCause.Thrown thrown) {
        String separator = thrown.type().isEmpty() || thrown.message().isEmpty() ? "" : ": ";
        return thrown.type()
                + separator
                + thrown.message()
                + thrown.userFrame().map(place -> "\n    at " + place).orElse("");
    }
}
