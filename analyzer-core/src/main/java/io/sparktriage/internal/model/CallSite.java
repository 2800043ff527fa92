package io.sparktriage.internal.model;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the short call site after which Spark names a stage, an RDD or a query, such as {@code count at Orders.scala:88}. */
public final class CallSite {
    /** A call site with a long path may have been cut before its line number. */
    private static final Pattern SHORT_FORM = Pattern.compile("(\\S+) at \\S.*(?::-?\\d+|\\.\\.\\.)");

    private CallSite() {}

    /** Returns the method that was called, or an empty text for any other name, such as a job's description. */
    public static String method(String name) {
        Matcher site = SHORT_FORM.matcher(name);
        return site.matches() ? site.group(1) : "";
    }
}
