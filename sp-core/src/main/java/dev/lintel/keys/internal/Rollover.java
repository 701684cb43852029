package dev.lintel.keys.internal;

import dev.lintel.keys.CertifiedKey;
import dev.lintel.keys.KeysException;
import java.security.interfaces.RSAKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Replaces one key in steps: add, publish, switch, retire. Nodes that are one step apart work together, so each step
 * waits until the one before has reached them all, and the last until nothing made with the old key is about.
 */
public final class Rollover {
    /** The time that every node is given to notice a step. */
    public static final Duration NODES_RELOAD = Duration.ofMinutes(1);

    /** Longer than applications cache the identity token's keys. */
    private static final Duration APPLICATIONS_RELOAD = Duration.ofMinutes(15);

    /** Longer than a sign-in, a logout or an identity token lasts. */
    private static final Duration IN_FLIGHT = Duration.ofHours(1);

    private final KeyFolder folder;
    private final KeyUse use;
    private final Duration sessionLifetime;
    private final Clock clock;

    /** A sealing key is kept for the longest that a session can live. */
    public Rollover(KeyFolder folder, KeyUse use, Duration sessionLifetime, Clock clock) {
        this.folder = folder;
        this.use = use;
        this.sessionLifetime = sessionLifetime;
        this.clock = clock;
    }

    /** Makes the next key. */
    public KeyRing add() {
        return step(ring -> added(ring, NewKeys.key(use, Stage.ADDED, clock.instant())));
    }

    /** Takes someone's own key as the next. */
    public KeyRing add(CertifiedKey key) {
        StoredKey imported = imported(key, Stage.ADDED);
        return step(ring -> added(ring, imported));
    }

    /** Uses at once a key that providers already trust, from another service provider. No key is lost by it. */
    public KeyRing takeOver(CertifiedKey key) {
        StoredKey imported = imported(key, Stage.ACTIVE);
        return folder.change(found -> found.map(ring -> {
                    requireRoomFor(imported, ring);
                    return ring.with(use, imported, ring.active(use).at(Stage.PREVIOUS, clock.instant()));
                })
                .orElseGet(() -> NewKeys.ring().with(use, imported)));
    }

    public KeyRing publish(boolean force) {
        return step(ring -> ring.with(
                use,
                ring.active(use),
                ready(ring, "publish", force, Stage.ADDED).at(Stage.PUBLISHED, clock.instant())));
    }

    /** Puts the new key to use. Nobody else needs to know of a sealing key, so it may skip publishing. */
    public KeyRing switchOver(boolean force) {
        Stage earliest = use == KeyUse.SEALING ? Stage.ADDED : Stage.PUBLISHED;
        return step(ring -> swap(ring, ready(ring, "switch to", force, earliest, Stage.PUBLISHED), Stage.PREVIOUS));
    }

    /** Undoes a switch that came too early for a provider. Everyone still knows the old key, so there is no wait. */
    public KeyRing switchBack() {
        return step(ring -> swap(ring, ready(ring, "switch back to", true, Stage.PREVIOUS), Stage.PUBLISHED));
    }

    /** Deletes the old key. By force it also deletes a new one, which abandons the rollover. */
    public KeyRing retire(boolean force) {
        return step(ring -> {
            ready(ring, "retire", force, force ? Stage.values() : new Stage[] {Stage.PREVIOUS});
            return ring.with(use, ring.active(use));
        });
    }

    /** When a key that is on its way in or out may safely take its next step. */
    public Instant readyAt(StoredKey key) {
        Duration wait = NODES_RELOAD;
        if (key.stage() == Stage.PREVIOUS) {
            wait = use == KeyUse.SEALING ? IN_FLIGHT.plus(sessionLifetime) : IN_FLIGHT;
        } else if (key.stage() == Stage.PUBLISHED && use == KeyUse.IDENTITY) {
            wait = APPLICATIONS_RELOAD;
        }
        return key.since().truncatedTo(ChronoUnit.SECONDS).plus(wait);
    }

    private KeyRing step(UnaryOperator<KeyRing> change) {
        // Looking first leaves no folder or lock file behind in a mistyped place.
        KeyRing existing = folder.readExisting();
        return folder.change(found -> change.apply(found.orElse(existing)));
    }

    private KeyRing added(KeyRing ring, StoredKey key) {
        requireRoomFor(key, ring);
        return ring.with(use, ring.active(use), key);
    }

    private KeyRing swap(KeyRing ring, StoredKey incoming, Stage outgoing) {
        Instant now = clock.instant();
        return ring.with(use, incoming.at(Stage.ACTIVE, now), ring.active(use).at(outgoing, now));
    }

    private void requireRoomFor(StoredKey key, KeyRing ring) {
        if (use.isCertified() && ring.active(use).publicPart().equals(key.publicPart())) {
            throw new KeysException("That is the active " + use + " key already.");
        }
        ring.other(use).ifPresent(other -> {
            throw new KeysException("A rollover is under way, with the " + other + ". Finish it first;"
                    + " `lintel keys list` shows the next step.");
        });
    }

    private StoredKey ready(KeyRing ring, String step, boolean force, Stage... stages) {
        StoredKey key = ring.other(use)
                .orElseThrow(() -> new KeysException("There is no " + use + " key to " + step + ", only the active one."
                        + " A rollover begins with `lintel keys add " + use + "`."));
        if (!List.of(stages).contains(key.stage())) {
            throw new KeysException("It is not the time to " + step + " the " + key + ". The steps are add, publish,"
                    + " switch and retire; `lintel keys list` shows the next.");
        }
        if (!force && clock.instant().isBefore(readyAt(key))) {
            throw new KeysException("It is too early to " + step + " the " + key + ": "
                    + (key.stage() == Stage.PREVIOUS
                            ? "sessions or sign-ins may still need it"
                            : "it may not be known everywhere yet")
                    + ". Wait until " + readyAt(key) + ", or use --force and accept that some may fail.");
        }
        return key;
    }

    private StoredKey imported(CertifiedKey key, Stage stage) {
        if (!use.isCertified()) {
            throw new KeysException(
                    "Only signing and encryption keys are imported. Use `lintel keys add " + use + "`.");
        }
        if (!(key.privateKey() instanceof RSAKey rsa) || rsa.getModulus().bitLength() < NewKeys.RSA_BITS) {
            throw new KeysException(
                    "The " + use + " key must be RSA of " + NewKeys.RSA_BITS + " bits or more. Make one with"
                            + " `lintel keys add " + use + "`, and give the provider the new certificate.");
        }
        return StoredKey.of(
                use, stage, clock.instant(), key.privateKey().getEncoded(), Certificates.der(key.certificate()));
    }
}
