package dev.lintel.internal.engine;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.lintel.session.SessionStore;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The sessions that this node may use without asking the store. It follows the store's changes, and answers only while
 * it has heard from the store within the last second: a logout elsewhere holds here by then, and so does an outage.
 */
final class SessionCache {
    static final Duration POLL_INTERVAL = Duration.ofMillis(200);
    static final Duration MAX_STALENESS = Duration.ofMillis(900);

    /** With its headers, a session of ten attributes measures 1.6 times its sealed size. Long lists take more. */
    private static final int EXPANSION = 2;

    private final SessionStore store;
    private final LongSupplier nanoTime;
    private final AtomicLong invalidations = new AtomicLong();
    private volatile Cache<String, LiveSession> sessions = empty();
    private volatile long trustedUntil;
    private @Nullable String cursor;

    SessionCache(SessionStore store, LongSupplier nanoTime) {
        this.store = store;
        this.nanoTime = nanoTime;
        this.trustedUntil = nanoTime.getAsLong();
    }

    @Nullable
    LiveSession get(String id) {
        return isCurrent() ? sessions.getIfPresent(id) : null;
    }

    boolean isCurrent() {
        return trustedUntil - nanoTime.getAsLong() > 0;
    }

    /** Reads a session and keeps it, unless something was invalidated meanwhile: that might have been this session. */
    Optional<LiveSession> load(String id, Supplier<Optional<LiveSession>> reader) {
        Cache<String, LiveSession> target = sessions;
        long before = invalidations.get();
        Optional<LiveSession> session = reader.get();
        target.asMap().compute(id, (key, old) -> invalidations.get() == before ? session.orElse(null) : null);
        return session;
    }

    void invalidate(String id) {
        invalidations.incrementAndGet();
        sessions.invalidate(id);
    }

    /** Catches up with the store. Only one thread calls this. */
    void poll() {
        long asked = nanoTime.getAsLong();
        SessionStore.Changes changes = store.changesSince(cursor);
        if (!changes.complete()) {
            // Replaced, not emptied, so that a read which is under way ends up in the old one.
            sessions = empty();
        }
        changes.ids().forEach(this::invalidate);
        cursor = changes.cursor();
        trustedUntil = asked + MAX_STALENESS.toNanos();
    }

    private static Cache<String, LiveSession> empty() {
        return Caffeine.newBuilder()
                .maximumWeight(Runtime.getRuntime().maxMemory() / 2 / EXPANSION)
                .weigher((String id, LiveSession session) -> session.weight())
                .executor(Runnable::run)
                .build();
    }
}
