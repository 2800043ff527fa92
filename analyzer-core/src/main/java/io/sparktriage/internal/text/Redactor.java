package io.sparktriage.internal.text;

import java.util.function.Function;

/**
 * Masks secrets and control characters in text from one log, in time linear in its length. Not safe to share between
 * threads.
 *
 * <p>A secret is known by what stands around it ({@link SecretScanner}, {@link CipherKeys}), by its looks ({@link
 * RandomWords}), or because the log has shown it before ({@link KnownSecrets}, {@link SiteRedaction}).
 */
public final class Redactor {
    /** What stands in place of a secret: Spark's own mark. */
    public static final String MASK = "*********(redacted)";

    /** A URL in a URL in an HTML page. */
    private static final int MOST_LAYERS = 3;

    private final KnownSecrets known = new KnownSecrets();
    private final SiteRedaction site = new SiteRedaction();

    /** Returns a setting's value fit to print, and remembers it if it is a secret. */
    public String setting(String key, String value) {
        return isSecretSetting(key, value) ? MASK : text(value);
    }

    /** Returns whether the whole of a setting's value must be masked, and remembers it if it is a secret. */
    public boolean isSecretSetting(String key, String value) {
        site.learn(key, value);
        if (value.equals(MASK)) {
            return true;
        }
        SecretKey kind = SecretKey.of(key);
        if (kind.hides(value)) {
            // A guess must not make ordinary words vanish from the rest of the log.
            if (kind != SecretKey.LIKELY || SecretValues.looksGenerated(value)) {
                known.add(value);
            }
            return true;
        }
        return site.masked(key) && !SecretValues.isHarmless(value);
    }

    /** Returns a count that rises whenever the log shows a secret or a sign of one. Until then, a text is masked as before. */
    public int learned() {
        return known.size() + site.size();
    }

    /** Returns free text fit to print. Clean text comes back as the same instance. */
    public String text(String text) {
        int knownBefore = known.size();
        String masked = inEachLayer(ControlCharacters.replace(text), known::mask);
        masked = maskByContext(masked);
        return RandomWords.mask(known.size() == knownBefore ? masked : inEachLayer(masked, known::mask));
    }

    /** Remembers the secrets in a text that is not itself printed. */
    public void learn(String text) {
        maskByContext(text);
    }

    private String maskByContext(String text) {
        return inEachLayer(CipherKeys.mask(text, known), view -> new SecretScanner(view, known, site).mask());
    }

    /** Masks a text as it stands, and then as it reads with each further layer of escapes undone. */
    private static String inEachLayer(String text, Function<Decoded, String> mask) {
        String masked = mask.apply(Decoded.plain(text));
        for (int layers = 1; layers <= MOST_LAYERS; layers++) {
            Decoded view = Decoded.plain(masked);
            for (int layer = 0; layer < layers && view != null; layer++) {
                view = view.deeper();
            }
            if (view == null) {
                break;
            }
            masked = mask.apply(view);
        }
        return masked;
    }
}
