package dev.lintel.oidc.internal;

import java.util.List;

/** An OpenID provider's settings, checked. */
record OidcSettings(
        Setup setup, List<Location> locations, Client client, SignInOptions options, TokenPolicy policy, Users users) {

    static OidcSettings of(Setup setup) {
        List<Location> locations = Location.of(setup);
        SignInOptions options = SignInOptions.of(setup, true);
        if (setup.get(Option.RESOLVE_GROUPS, false)) {
            GraphGroups.requireUsable(setup, options);
        }
        if (setup.get(Option.ACCESS_TOKEN_ISSUER) != null && setup.get(Option.AUDIENCE) == null) {
            throw setup.wrong("accessTokenIssuer has no effect without audience.");
        }
        if (Issuer.isTemplate(setup.get(Option.ACCESS_TOKEN_ISSUER, "")) && setup.get(Option.TENANTS) == null) {
            throw setup.wrong("this accessTokenIssuer stands for every tenant, so tenants must list those to accept.");
        }
        setup.url(Option.LOGOUT_URL);
        return new OidcSettings(setup, locations, new Client(setup), options, TokenPolicy.of(setup), new Users(setup));
    }

    String name() {
        return setup.settings().name();
    }

    Profile profile() {
        return setup.profile();
    }
}
