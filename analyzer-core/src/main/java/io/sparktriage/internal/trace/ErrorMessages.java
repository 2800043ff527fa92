package io.sparktriage.internal.trace;

import io.sparktriage.internal.model.UserCode;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes an exception's message apart: what it states, where Spark says it arose, and what it tells its reader to do. */
public final class ErrorMessages {
    private static final int LONGEST_STATEMENT = 2000;
    /** The most of a gist, in which a path counts as one long word so that it is not cut. */
    private static final int GIST = 220;

    private static final int LONG_WORD = 24;
    private static final int LONGEST_WORD = 300;

    // cannot resolve '`total`' given input columns: [id];;
    // == SQL (line 1, position 8) ==
    private static final Pattern APPENDIX =
            Pattern.compile(";\\r?\\n|;;|;\\\\n|(?:\\n|\\\\n)===? (?:SQL|DataFrame|Streaming Query|Physical Plan)");

    /** White space other than one plain space. */
    private static final Pattern ODD_SPACE = Pattern.compile("\\s{2,}|[^\\S ]");

    // (Service: Amazon S3; Status Code: 503; Error Code: SlowDown; Request ID: 4C; S3 Extended Request ID: x=), S3 Ext
    private static final Pattern NOISE = Pattern.compile(
            "(?=[ ;,SD])(?: ?SQLSTATE: \\w{5}|[;,] (?:S3 )?(?:Extended )?Request ID: [^\\s;,)]*|; Proxy: null| ?Details:$)");

    private static final Pattern SENTENCE_END = Pattern.compile(
            "(?<=[.!?])(?:(?<!e\\.g\\.|i\\.e\\.|\\.\\.|\\b\\d\\.) (?=[A-Z])|(?<=[a-z]\\.)(?=Please )|(?<=\\.\\d\\.) (?=[A-Z]))");

    // "cast" was called from
    // com.shop.Orders.load(Orders.java:160)
    private static final Pattern CONTEXT = Pattern.compile("\" was called from\\s*\\n");

    // /jobs/orders.py:12
    private static final Pattern PYTHON_PLACE = Pattern.compile("(.+):(\\d{1,9})");

    private static final Pattern REMEDY = Pattern.compile(
            "^(?:\\[[\\w.]+] )?(?:Or |Otherwise,? |Alternatively,? |Either )?(?:[Uu]se|[Ss]et|Try|Consider|Increase|Raise"
                    + "|Decrease|Reduce|Lower|Enable|Disable|Turn|Make sure|Ensure|Check|Verify|Run|Add|Remove|Specify"
                    + "|Provide|Pass|Install|Upgrade|Configure|Change|Choose|Correct|Rename|Delete|Restart|Retry|Grant) "
                    + "(?!of |failed|not |is |was )"
                    + "|^To (?:avoid|fix|solve|resolve|allow|enable|disable|bypass|ignore|overwrite|prevent|use|work)\\b"
                    + "|(?i:\\bplease,? (?!see|refer|read|report)|\\byou (?:can|could|may|might|should|must|need to) (?!get )"
                    + "|\\bconsider \\w+ing\\b|\\btry (?:to |\\w+ing\\b)|\\bworkaround\\b|\\bby (?:setting|increasing)"
                    + "|[,;:] (?:set|increase|enable|disable|use) |\\bif necessary,? set\\b|\\bmust be set\\b"
                    + "|\\b(?:set|setting|increas\\w+|rais\\w+|lower\\w*|enabl\\w+|disabl\\w+|adjust\\w*|tun\\w+) (?:the )?"
                    + "(?:(?:config\\w*|option|property|parameter) )?['\"`]?[a-z]\\w*+(?:\\.[\\w-]++){2,12})");

    // spark.sql.legacy.timeParserPolicy, but neither a class nor a host nor a part of a path
    private static final Pattern SETTING =
            Pattern.compile("(?<![\\w./@:-])(?:spark|fs|dfs|hive|hoodie|delta|yarn|mapreduce"
                    + "|parquet|orc|kafka|es)(?:\\.[a-z][\\w-]*+){1,12}+(?<!\\.com|\\.net|\\.org|\\.io|\\.local|\\.internal|\\.jar"
                    + "|\\.py|\\.xml|\\.conf|\\.zip)(?![(/$@]|\\.[A-Z]|:\\d)");

    // [CAST_INVALID_INPUT] The value 'x' of the type "STRING" cannot be cast
    private static final Pattern ERROR_CLASS = Pattern.compile("\\[([A-Z_][A-Z0-9_.]{4,200})]");

    private ErrorMessages() {}

    /** Returns the error class with which a statement begins; empty if it has none. */
    static String errorClass(String statement) {
        Matcher errorClass = ERROR_CLASS.matcher(statement);
        return errorClass.lookingAt() ? errorClass.group(1) : "";
    }

    /** Returns a message on one line, without the plan or the query that Spark appends. */
    static String statement(String message) {
        String start = message.length() > LONGEST_STATEMENT ? message.substring(0, LONGEST_STATEMENT) : message;
        Matcher appendix = APPENDIX.matcher(start);
        return ODD_SPACE
                .matcher(appendix.find() ? start.substring(0, appendix.start()) : start)
                .replaceAll(" ")
                .strip();
    }

    /** Returns the first sentences of a statement, short enough to quote, with no full stop and no advice. */
    public static String gist(String statement) {
        StringBuilder gist = new StringBuilder();
        int room = GIST;
        for (String sentence : sentences(statement)) {
            int length = 0;
            for (String word : sentence.split(" ", -1)) {
                length += 1 + (word.length() > LONGEST_WORD ? word.length() : Math.min(word.length(), LONG_WORD));
            }
            if (gist.isEmpty() && length > room) {
                return cut(sentence);
            }
            if (!gist.isEmpty() && REMEDY.matcher(sentence).find()) {
                break;
            }
            if (length > room && sentence.startsWith("Did you mean")) {
                return gist + " " + cut(sentence);
            }
            if (length > room) {
                // What follows a few words of introduction is the substance.
                return room > GIST * 2 / 3 ? gist + " " + cut(sentence) : withoutStop(gist.toString());
            }
            gist.append(gist.isEmpty() ? "" : " ").append(sentence);
            room -= length;
        }
        return withoutStop(gist.toString());
    }

    /** Returns the sentences of a statement that tell its reader what to do. */
    public static List<String> remedies(String statement) {
        return sentences(statement).stream()
                .filter(sentence -> REMEDY.matcher(sentence).find())
                .toList();
    }

    /** Returns the settings that a statement names. */
    public static List<String> settings(String statement) {
        return SETTING.matcher(statement)
                .results()
                .map(found -> found.group())
                .distinct()
                .toList();
    }

    /** Returns the user's lines that Spark's error context names. */
    static List<String> context(String message) {
        Matcher context = CONTEXT.matcher(message);
        if (!context.find()) {
            return List.of();
        }
        List<String> lines = message.substring(context.end())
                .lines()
                .map(String::strip)
                .takeWhile(line -> !line.isEmpty())
                .toList();
        List<String> places = new ArrayList<>(UserCode.places(lines));
        for (String line : lines) {
            Matcher python = PYTHON_PLACE.matcher(line);
            String place = python.matches() ? UserCode.inPython(python.group(1), python.group(2)) : null;
            if (place != null && places.size() < UserCode.MOST_PLACES) {
                places.add(place);
            }
        }
        return places;
    }

    private static List<String> sentences(String statement) {
        return List.of(
                SENTENCE_END.split(NOISE.matcher(statement).replaceAll("").strip()));
    }

    private static String cut(String sentence) {
        int end = 0;
        int room = GIST;
        for (String word : sentence.split(" ", -1)) {
            room -= 1 + Math.min(word.length(), LONG_WORD);
            if (room < 0 || word.length() > LONGEST_WORD) {
                int upTo = room < 0 ? end : sentence.offsetByCodePoints(end + room + 1, -1);
                return sentence.substring(0, upTo).stripTrailing() + "...";
            }
            end += word.length() + 1;
        }
        return withoutStop(sentence);
    }

    private static String withoutStop(String text) {
        int end = text.length();
        while (end > 0 && !text.endsWith("...") && ".:; ".indexOf(text.charAt(end - 1)) >= 0) {
            end--;
        }
        return text.substring(0, end);
    }
}
