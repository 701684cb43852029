package dev.lintel.internal.protocol;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The replay record of one logout message. It is written only once the sessions are gone, so that the provider can repeat
 * a logout that failed half way. Two copies that arrive together may both pass, and end the same sessions.
 */
public final class Receipt {
    private final Notes seen;
    private @Nullable Runnable record;

    public Receipt(Notes seen) {
        this.seen = seen;
    }

    /** Whether no message with this ID has been carried out. Once filed, it is remembered until the given time. */
    public boolean isNew(String id, Instant until) {
        record = () -> seen.put(id, "", until);
        return seen.read(id).isEmpty();
    }

    /** Records the message that was found to be new. */
    public void file() {
        requireNonNull(record).run();
    }
}
