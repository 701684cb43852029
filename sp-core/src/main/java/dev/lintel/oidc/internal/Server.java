package dev.lintel.oidc.internal;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.internal.text.Json;
import dev.lintel.internal.text.JsonObject;
import dev.lintel.internal.text.Url;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An authorization server's endpoints, from its discovery document or from the configuration.
 *
 * @param issuer null for plain OAuth 2.0
 * @param document what else the discovery document says
 */
record Server(
        @Nullable String issuer,
        String authorizationUrl,
        String tokenUrl,
        @Nullable String userInfoUrl,
        @Nullable String revocationUrl,
        JsonObject document) {

    private static final List<String> REQUIRED = List.of("authorization_endpoint", "token_endpoint", "jwks_uri");
    private static final List<String> OPTIONAL = List.of(
            "userinfo_endpoint",
            "revocation_endpoint",
            "end_session_endpoint",
            "pushed_authorization_request_endpoint");

    /** Reads a discovery document (Discovery 3). One that came over HTTPS may not point to plain HTTP, even on loopback. */
    static Server discovered(String text, String url, Profile profile) {
        JsonObject document = Json.parse(text);
        REQUIRED.forEach(document::required);
        boolean fetchedSecurely = isHttps(url);
        Stream.concat(REQUIRED.stream(), OPTIONAL.stream()).forEach(name -> {
            String endpoint = document.string(name);
            if (endpoint != null && !(fetchedSecurely ? isHttps(endpoint) : Url.isSecure(endpoint))) {
                throw new IllegalArgumentException(name + " " + endpoint + ", which is no HTTPS URL");
            }
        });
        return new Server(
                profile.canonicalIssuer(document.required("issuer")),
                document.required("authorization_endpoint"),
                document.required("token_endpoint"),
                document.string("userinfo_endpoint"),
                document.string("revocation_endpoint"),
                document);
    }

    /** What tells this server from others. */
    String name() {
        return requireNonNullElse(issuer, tokenUrl);
    }

    String keysUrl() {
        return document.required("jwks_uri");
    }

    @Nullable
    String logoutUrl() {
        return document.string("end_session_endpoint");
    }

    @Nullable
    String pushUrl() {
        return document.string("pushed_authorization_request_endpoint");
    }

    /** RFC 9126 5. */
    boolean requiresPushing() {
        return document.isTrue("require_pushed_authorization_requests");
    }

    /** RFC 9207 3. */
    boolean namesItselfInCallbacks() {
        return document.isTrue("authorization_response_iss_parameter_supported");
    }

    /** False only if the document has this list, and the value is not in it. */
    boolean maySupport(String list, String value) {
        List<String> supported = document.strings(list);
        return supported.isEmpty() || supported.contains(value);
    }

    private static boolean isHttps(String url) {
        return Url.parse(url).filter(Url::isHttps).isPresent();
    }
}
