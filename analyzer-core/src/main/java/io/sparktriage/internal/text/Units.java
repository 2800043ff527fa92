package io.sparktriage.internal.text;

import java.util.Collection;
import java.util.List;

/** Figures as a person reads them. The result does not depend on the locale. */
public final class Units {
    public static final long KIB = 1L << 10;
    public static final long MIB = 1L << 20;
    public static final long GIB = 1L << 30;

    private static final List<String> SIZES = List.of("B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB");
    private static final int LISTED = 4;

    private Units() {}

    /** Returns a text cut to a length, with three dots where it was cut. */
    public static String shorten(String text, int length) {
        if (text.length() <= length) {
            return text;
        }
        int end = length - 3;
        return text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "...";
    }

    /** Returns a size such as {@code 48 MiB} or {@code 6.1 GiB}. */
    public static String bytes(long bytes) {
        double value = (double) bytes;
        int unit = 0;
        while (value >= 1023.5 && unit < SIZES.size() - 1) {
            value /= 1024;
            unit++;
        }
        return number(value) + " " + SIZES.get(unit);
    }

    /** Returns a time such as {@code 350 ms}, {@code 4.2s}, {@code 41m 07s} or {@code 2h 05m}. */
    public static String duration(long milliseconds) {
        if (milliseconds < 1000) {
            return milliseconds + " ms";
        }
        if (milliseconds < 59_500) {
            return number(milliseconds / 1000.0) + "s";
        }
        long seconds = Math.round(milliseconds / 1000.0);
        if (seconds < 3600) {
            return seconds / 60 + "m " + twoDigits(seconds % 60) + "s";
        }
        long minutes = Math.round(seconds / 60.0);
        return minutes / 60 + "h " + twoDigits(minutes % 60) + "m";
    }

    /** Returns core time such as {@code 40 core-seconds} or {@code 3.5 core-hours}. */
    public static String coreTime(long coreMilliseconds) {
        return resourceTime(coreMilliseconds, "core");
    }

    /** Returns the time for which one unit of a resource was held, such as {@code 40 GiB-minutes}. */
    public static String resourceTime(long milliseconds, String unit) {
        if (milliseconds < 120_000) {
            return number(milliseconds / 1000.0) + " " + unit + "-seconds";
        }
        return milliseconds < 7_200_000
                ? number(milliseconds / 60_000.0) + " " + unit + "-minutes"
                : number(milliseconds / 3_600_000.0) + " " + unit + "-hours";
    }

    /** Returns a share of 1 as a whole percentage. */
    public static String percent(double share) {
        return Math.round(share * 100) + "%";
    }

    /** Returns a number with one decimal below 10, and with none and thousands separators above. */
    public static String number(double value) {
        long tenths = Math.round(Math.abs(value) * 10);
        String sign = value < 0 && tenths > 0 ? "-" : "";
        if (tenths < 100 && tenths % 10 != 0) {
            return sign + tenths / 10 + "." + tenths % 10;
        }
        StringBuilder digits = new StringBuilder(Long.toString(Math.round(Math.abs(value))));
        for (int at = digits.length() - 3; at > 0; at -= 3) {
            digits.insert(at, ',');
        }
        return sign + digits;
    }

    /** Returns a count with thousands separators. */
    public static String count(long count) {
        return number((double) count);
    }

    /** Returns a count with its noun, which takes an s in the plural: {@code 1 task}, {@code 12,000 tasks}. */
    public static String count(long count, String noun) {
        return count(count) + " " + noun + (count == 1 ? "" : "s");
    }

    /** Returns a noun with its first few ids: {@code stage 3}, {@code stages 3 and 5}, {@code stages 1, 2, 3 and 7 more}. */
    public static String list(String noun, Collection<?> ids) {
        List<String> names = ids.stream().limit(LISTED).map(String::valueOf).toList();
        if (names.size() <= 1) {
            return noun + " " + String.join("", names);
        }
        int last = names.size() - 1;
        String end = ids.size() > LISTED ? count(ids.size() - last) + " more" : names.get(last);
        return noun + "s " + String.join(", ", names.subList(0, last)) + " and " + end;
    }

    private static String twoDigits(long value) {
        return (value < 10 ? "0" : "") + value;
    }
}
