package dev.lintel.oidc.internal;

import dev.lintel.internal.http.Answer;
import dev.lintel.internal.protocol.Fault;
import dev.lintel.internal.protocol.ProviderErrors;
import dev.lintel.internal.protocol.ProviderErrors.Entry;
import dev.lintel.internal.protocol.ProviderErrors.Kind;
import dev.lintel.internal.protocol.Reason;
import dev.lintel.internal.protocol.Reasons;
import java.util.Optional;

/** An error as a provider reports it (RFC 6749 4.1.2.1 and 5.2). Both parts are outside text. */
record OAuthError(String error, String description) {
    /** The reason in the terms of the vendor's code in a text, if there is one. */
    static Reason explained(Reason reason, String text) {
        return ProviderErrors.findIn(text).map(entry -> entry.applyTo(reason)).orElse(reason);
    }

    boolean is(Kind kind) {
        return entry().filter(entry -> entry.kind() == kind).isPresent();
    }

    /** For an error that came through the browser. */
    Fault atCallback() {
        Fault fault = as(OidcReasons.PROVIDER_ERROR, "an authorization code");
        return is(Kind.ACCESS) ? Faults.withStatus(fault, 403) : fault;
    }

    /** For an error that answered a call of ours. Only what is about the grant may end a session. */
    Fault inAnswer(Answer answer) {
        String expected = "a successful answer";
        if (is(Kind.CREDENTIALS) || error.equals("invalid_client")) {
            return as(OidcReasons.CLIENT_REJECTED, expected);
        }
        boolean outage = Channel.isOutage(answer) || is(Kind.OUTAGE);
        return as(outage ? Reasons.PROVIDER_UNAVAILABLE : OidcReasons.GRANT_REFUSED, expected);
    }

    /** The vendor's own code says more than the standard one. */
    private Optional<Entry> entry() {
        return ProviderErrors.findIn(description).or(() -> ProviderErrors.lookUp(error));
    }

    private Fault as(Reason reason, String expected) {
        return entry().map(entry -> entry.applyTo(reason))
                .orElse(reason)
                .fault(expected, description.isEmpty() ? error : error + ": " + description);
    }
}
