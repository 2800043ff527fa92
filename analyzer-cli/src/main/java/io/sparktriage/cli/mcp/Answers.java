package io.sparktriage.cli.mcp;

import io.sparktriage.cli.exit.UsageException;
import io.sparktriage.cli.mcp.Tool.Answer;
import io.sparktriage.cli.mcp.Tool.Arguments;
import io.sparktriage.cli.mcp.Tool.Parameter;
import io.sparktriage.report.ReportFormat;
import io.sparktriage.report.ReportOptions;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.function.Function;

/** Turns what a tool writes into an answer of a bounded size, and what it throws into an error. */
record Answers(Function<Throwable, String> describeFailure) {
    static final Parameter DETAIL = Parameter.flag("detail", "Show everything in full. Default: false.");
    static final Parameter FORMAT = Parameter.choice(
            "format",
            List.of("text", "json"),
            "json gives the verdict in a few KB, and lists what it omits. Default: text.");
    static final Parameter FIELDS =
            Parameter.list("fields", "Top-level fields of the JSON to give in full, such as stages.");

    /** Far more than an assistant can take in. */
    private static final int LONGEST_ANSWER = 1_000_000;

    /** Bounds the memory of the JSON from which a shorter answer is cut. */
    private static final int LONGEST_DOCUMENT = 32_000_000;

    private static final int MOST_WARNINGS = 5;
    private static final int WIDTH = 120;

    /** Writes a tool's result. */
    interface Body {
        void write(Arguments arguments, Appendable out) throws IOException;
    }

    Tool tool(String name, String description, Body body, Parameter... parameters) {
        return new Tool(name, description, List.of(parameters), arguments -> answer(body, arguments));
    }

    private Answer answer(Body body, Arguments arguments) {
        StringWriter text = new StringWriter() {
            @Override
            public void write(String more) {
                checkLength(getBuffer().length() + more.length(), LONGEST_DOCUMENT);
                super.write(more);
            }
        };
        try {
            body.write(arguments, text);
            String answer = isJson(arguments) ? chosenPart(text.toString(), arguments) : text.toString();
            checkLength(answer.length(), LONGEST_ANSWER);
            return new Answer(answer, false);
        } catch (Throwable failure) { // An error too ends only this call.
            return new Answer(describeFailure.apply(failure), true);
        }
    }

    private static void checkLength(int length, int longest) {
        if (length > longest) {
            throw new UsageException("the answer is too long; ask for less, or use the command line");
        }
    }

    private static String chosenPart(String json, Arguments arguments) throws IOException {
        if (!arguments.list("fields").isEmpty()) {
            return JsonDigest.fields(json, arguments.list("fields"));
        }
        return arguments.flag("detail") ? json : JsonDigest.verdict(json);
    }

    static boolean isJson(Arguments arguments) {
        return arguments.text("format").equals("json")
                || !arguments.list("fields").isEmpty();
    }

    static ReportFormat format(Arguments arguments) {
        return isJson(arguments) ? ReportFormat.JSON : ReportFormat.TEXT;
    }

    static ReportOptions layout(Arguments arguments) {
        return ReportOptions.defaults()
                .withWidth(WIDTH)
                .withAll(arguments.flag("detail"))
                .withAllSwitch("detail=true");
    }

    /** Adds the warnings to a text answer. JSON has its own. */
    static void warn(List<String> warnings, Arguments arguments, Appendable out) throws IOException {
        int shown = isJson(arguments) ? 0 : arguments.flag("detail") ? warnings.size() : MOST_WARNINGS;
        for (String warning : warnings.subList(0, Math.min(shown, warnings.size()))) {
            out.append("warning: " + oneLine(warning) + "\n");
        }
        out.append(shown > 0 && warnings.size() > shown ? "More warnings: detail=true.\n" : "");
    }

    /** Names and paths come from logs, and may hold line breaks and escape sequences. */
    static String oneLine(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }
}
