package dev.lintel.saml.internal;

import dev.lintel.internal.crypto.Secrets;
import dev.lintel.internal.protocol.Attempt;
import dev.lintel.internal.protocol.Finding;
import dev.lintel.internal.protocol.Pending;
import dev.lintel.internal.protocol.Reasons;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** The ledger as one request sees it: the browser's cookies and the store. It keeps what it has found. */
final class LiveLedger implements Ledger {
    private static final String PREFIX = "_";

    private final Pending pending;
    private final BiPredicate<String, Instant> isNew;
    private Optional<Attempt> signIn = Optional.empty();
    private Optional<Pending.Logout> logout = Optional.empty();

    /** {@code isNew} answers for {@link #firstUse}. */
    LiveLedger(Pending pending, BiPredicate<String, Instant> isNew) {
        this.pending = pending;
        this.isNew = isNew;
    }

    /** An ID may not begin with a digit (Core 1.3.4). */
    static String messageId(String random) {
        return PREFIX + random;
    }

    static String requestId(Attempt attempt) {
        return messageId(attempt.derive("saml request"));
    }

    /** Looks for the sign-in among this browser's. */
    Optional<Attempt> findSignIn(String requestId) {
        signIn = pending.findSignIn(attempt -> Secrets.equal(requestId(attempt), requestId));
        return signIn;
    }

    Optional<Attempt> signIn() {
        return signIn;
    }

    Optional<Pending.Logout> logout() {
        return logout;
    }

    @Override
    public Finding awaitsSignIn(@Nullable String requestId) {
        return Finding.require(
                requestId == null || findSignIn(requestId).isPresent(),
                Reasons.NOT_STARTED,
                "an answer to a sign-in that this browser started",
                requestId);
    }

    @Override
    public Finding awaitsLogout(String requestId) {
        if (requestId.startsWith(PREFIX)) {
            logout = pending.takeLogout(requestId.substring(PREFIX.length()));
        }
        return Finding.require(
                logout.isPresent(), SamlReasons.LOGOUT_NOT_STARTED, "an answer to a logout that began here", requestId);
    }

    @Override
    public Finding firstUse(String issuerAndId, Instant until) {
        return Finding.require(isNew.test(issuerAndId, until), SamlReasons.REPLAYED, "an ID that is new", issuerAndId);
    }
}
