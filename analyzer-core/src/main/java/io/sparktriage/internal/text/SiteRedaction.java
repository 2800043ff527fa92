package io.sparktriage.internal.text;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a log shows of its site's own idea of a secret. The site's regular expressions are never run, since they could take
 * any time; only the plain words in them are used.
 */
final class SiteRedaction {
    private static final int MOST_WORDS = 32;

    /** {@code ledger} in {@code (?i)secret|ledger} */
    private static final Pattern ALTERNATIVE = Pattern.compile("(?<=^|[|(]|\\(\\?i\\)|\\(\\?:)[\\w-]{4,40}(?=$|[|)])");

    /** {@code CARD-} in {@code CARD-\d+} */
    private static final Pattern PREFIX =
            Pattern.compile("(?<=^|[|(]|\\(\\?i\\)|\\(\\?:|\\\\b)[\\w-]{3,40}(?=\\\\[dwS]|\\[)");

    private final Set<String> maskedKeys = new HashSet<>();
    private final List<String> wordsInKeys = new ArrayList<>();
    private final List<String> prefixesOfValues = new ArrayList<>();

    void learn(String key, String value) {
        if (value.equals(Redactor.MASK)) {
            maskedKeys.add(key);
        } else if (key.equals("spark.redaction.regex")) {
            addMatches(ALTERNATIVE.matcher(value.toLowerCase(Locale.ROOT)), wordsInKeys);
            // Spark's own words, such as "token", are judged with more care by SecretKey.
            wordsInKeys.removeIf(word -> SecretKey.of(word) != SecretKey.PLAIN);
        } else if (key.equals("spark.redaction.string.regex") || key.equals("spark.sql.redaction.string.regex")) {
            addMatches(PREFIX.matcher(value), prefixesOfValues);
        }
    }

    private static void addMatches(Matcher matcher, List<String> words) {
        while (words.size() < MOST_WORDS && matcher.find()) {
            if (!words.contains(matcher.group())) {
                words.add(matcher.group());
            }
        }
    }

    int size() {
        return maskedKeys.size() + wordsInKeys.size() + prefixesOfValues.size();
    }

    /** Returns whether Spark masked the value of this key. */
    boolean masked(String key) {
        return maskedKeys.contains(key);
    }

    boolean marksNoKey() {
        return maskedKeys.isEmpty() && wordsInKeys.isEmpty();
    }

    /** Returns whether the site takes the value after a word in a text for a secret. */
    boolean marksKey(String text, int start, int end) {
        String key = text.substring(text.startsWith("-D", start) ? start + 2 : start, end);
        return masked(key)
                || masked("spark.hadoop." + key)
                || (!wordsInKeys.isEmpty() && wordsInKeys.stream().anyMatch(key.toLowerCase(Locale.ROOT)::contains));
    }

    /** Returns whether the site takes a word in a text for a secret. */
    boolean marksValue(String text, int start, int end) {
        for (int index = 0; index < prefixesOfValues.size(); index++) {
            String prefix = prefixesOfValues.get(index);
            if (end - start > prefix.length() && text.startsWith(prefix, start)) {
                return SecretValues.looksGenerated(text.substring(start, end));
            }
        }
        return false;
    }
}
