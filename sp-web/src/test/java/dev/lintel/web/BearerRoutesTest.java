package dev.lintel.web;

import static dev.lintel.web.TestGateway.PAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.SignInHook;
import dev.lintel.oidc.OidcProvider;
import dev.lintel.testidp.Endpoint;
import dev.lintel.testidp.TestBrowser;
import dev.lintel.testidp.TokenBuilder;
import dev.lintel.testidp.TokenIssuer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class BearerRoutesTest {
    @RegisterExtension
    final TestGateway gateway = new TestGateway();

    @BeforeEach
    void start() {
        gateway.withOidc()
                .with(gateway.corp.provider())
                .start(
                        Route.at("/api").bearer(true).scopes("read"),
                        Route.at("/relay").bearer(true).passAccessToken(true),
                        Route.at("/shop").bearer(true).access(Route.Access.OPTIONAL));
    }

    private TokenIssuer issuer() {
        return gateway.idp().oidc().tokens("app");
    }

    private TokenBuilder token() {
        return issuer().accessToken("api://orders").claim("scope", "read write");
    }

    private static String bearer(TokenBuilder token) {
        return "Authorization: Bearer " + token.serialize();
    }

    @Test
    void aProvidersTokenIsTakenOnlyOnABearerRouteAndOnlyFromTheHeader() {
        assertThat(gateway.get("/api", bearer(token().claim("sub", "svc"))).status())
                .isEqualTo(200);
        assertThat(gateway.app.last().header("X-Forwarded-User")).isEqualTo("staff:svc");
        assertThat(gateway.app.last().header("Authorization")).isNull();

        assertThat(gateway.get("/", bearer(token())).status()).isEqualTo(401);
        assertThat(gateway.get("/api?access_token=" + token().serialize()).status())
                .isEqualTo(401);
        gateway.assertRefused(gateway.get("/api", bearer(token()), bearer(token())), 401, "token.unknown");
    }

    @Test
    void aBadTokenGets401WithNoRedirectEvenBesideAGoodCookie() {
        String cookie = gateway.signIn(User.bob());
        assertThat(gateway.get("/api", cookie).status()).isEqualTo(200);
        String identityToken = gateway.app.last().header("X-Lintel-Identity");

        for (String bad : List.of(
                bearer(token().brokenSignature()),
                bearer(token().unsigned()),
                bearer(token().claim("aud", "api://other")),
                bearer(token().claim("iss", "https://other.test")),
                bearer(token().without("exp")),
                bearer(token().header("typ", "JWT")),
                bearer(issuer().idToken().claim("aud", "api://orders")),
                bearer(issuer().logoutToken().claim("aud", "api://orders")),
                "Authorization: Bearer " + identityToken,
                "Authorization: Bearer")) {
            for (String path : List.of("/api", "/shop")) {
                Wire.Response refused = gateway.get(path, bad, cookie, PAGE);
                assertThat(refused.status()).as(bad).isEqualTo(401);
                assertThat(refused.header("WWW-Authenticate")).isEqualTo("Bearer error=\"invalid_token\"");
            }
        }
        assertThat(gateway.app.seen).hasSize(1);
    }

    @Test
    void aMissingScopeGets403EvenForATokenThatAnotherRouteHasTaken() {
        String narrow = bearer(token().claim("scope", "reader"));
        assertThat(gateway.get("/shop", narrow).status()).isEqualTo(200);

        Wire.Response refused = gateway.get("/api", narrow);
        gateway.assertRefused(refused, 403, "access.insufficient-scope");
        assertThat(refused.header("WWW-Authenticate")).isEqualTo("Bearer error=\"insufficient_scope\", scope=\"read\"");
    }

    @Test
    void aVerdictIsNotRememberedBeyondTheTokensExpiry() {
        String token = bearer(token());
        assertThat(gateway.get("/api", token).status()).isEqualTo(200);
        gateway.clock.advance(Duration.ofMinutes(64));

        assertThat(gateway.get("/api", token).status()).isEqualTo(401);
    }

    @Test
    void aVerdictIsRememberedForTheNextRequest() {
        AtomicInteger verdicts = new AtomicInteger();
        try (TestGateway other = new TestGateway()) {
            other.withOidc()
                    .set(builder -> builder.onSignIn(user -> {
                        verdicts.incrementAndGet();
                        return SignInHook.Admission.allow();
                    }))
                    .start(Route.at("/api").bearer(true));
            String token = bearer(other.idp().oidc().tokens("app").accessToken("api://orders"));

            assertThat(Stream.of(other.get("/api", token), other.get("/api", token))
                            .map(Wire.Response::status))
                    .containsOnly(200);
            assertThat(verdicts).hasValue(1);
        }
    }

    @Test
    void aProviderWithoutAnAudienceHasNoTokenTaken() {
        try (TestGateway other = new TestGateway()) {
            other.with(OidcProvider.named("staff")
                            .issuer(gateway.idp().oidc().issuer())
                            .clientId("app")
                            .clientSecret("secret")
                            .build())
                    .start(Route.at("/api").bearer(true));

            assertThatThrownBy(() ->
                            other.builder().route(Route.at("/r").bearer(true).scopes("read")))
                    .hasMessageContaining("has an audience");
            other.assertRefused(other.get("/api", bearer(token().claim("aud", "app"))), 401, "token.unknown");
        }
    }

    @Test
    void theProvidersAccessTokenGoesOnlyWhereARouteSendsIt() {
        String cookie = gateway.signIn(User.bob().with(user -> user.accessToken = "provider-token"));
        String own = bearer(token());
        gateway.get("/relay", cookie, "Authorization: Basic eDp5");
        gateway.get("/RELAY", cookie);
        gateway.get("/api", cookie);
        gateway.get("/", cookie, "Authorization: Bearer the-applications-own");
        gateway.get("/relay", gateway.signIn(User.bob()), "Authorization: Basic eDp5");
        gateway.get("/relay", own);

        assertThat(gateway.app.seen)
                .extracting(seen -> seen.header("Authorization"))
                .containsExactly(
                        "Bearer provider-token", null, null, "Bearer the-applications-own", null, own.split(": ")[1]);
        assertThat(gateway.get("/sso/session", cookie).body()).doesNotContain("provider-token");
    }

    @Test
    void anExpiredAccessTokenIsRefreshedOnceForAllWaitingRequests() {
        gateway.idp().oidc().tokenLifetime(Duration.ofMinutes(5));
        TestBrowser browser = new TestBrowser(gateway.clock);
        browser.open(gateway.url + "/sso/login/staff?returnTo=/relay").press("alice");
        String first = gateway.app.last().header("Authorization");
        gateway.app.seen.clear();
        gateway.idp().oidc().clearRequests();
        gateway.clock.advance(Duration.ofMinutes(6));

        String request = gateway.head("GET", "/relay", "Cookie: " + browser.cookieHeader(gateway.url));
        List<Wire> parallel = Stream.generate(() -> new Wire(gateway.port()).write(request))
                .limit(50)
                .toList();
        assertThat(parallel.stream().map(wire -> wire.read().status())).containsOnly(200);
        parallel.forEach(Wire::close);
        assertThat(gateway.app.seen.stream()
                        .map(seen -> seen.header("Authorization"))
                        .distinct())
                .singleElement()
                .isNotNull()
                .isNotEqualTo(first);
        assertThat(gateway.idp().oidc().count(Endpoint.TOKEN)).isEqualTo(1);
    }

    @Test
    void scopesStopTheStartUnlessOneOfTheRoutesProvidersHasAnAudience() {
        Route route = Route.at("/r").bearer(true).scopes("read");
        gateway.builder().route(route.requireProviders("corp", "staff"));

        assertThatThrownBy(() -> gateway.builder().route(route.requireProviders("corp")))
                .hasMessageContaining("has an audience");
    }
}
