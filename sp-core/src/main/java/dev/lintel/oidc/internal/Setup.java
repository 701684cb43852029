package dev.lintel.oidc.internal;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.ConfigurationException;
import dev.lintel.internal.protocol.ProviderSettings;
import dev.lintel.internal.text.Printable;
import dev.lintel.internal.text.Url;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One provider's settings over its profile's defaults. What is wrong with them is a {@link ConfigurationException}. */
final class Setup {
    private final ProviderSettings settings;
    private final Profile profile;
    private final Options chosen;
    private final Options options;

    Setup(ProviderSettings settings, Map<String, Profile> profiles, Options chosen) {
        this.settings = settings;
        this.profile = settings.profileAmong(profiles);
        this.chosen = chosen.over(new Options());
        this.options = chosen.over(profile.defaults());
        chosen.firstEmpty().ifPresent(option -> {
            throw wrong(option + " is empty.");
        });
    }

    ProviderSettings settings() {
        return settings;
    }

    Profile profile() {
        return profile;
    }

    /** Whether the operator set it, rather than the profile. */
    boolean isChosen(Option<?> option) {
        return chosen.get(option) != null;
    }

    <T> @Nullable T get(Option<T> option) {
        return options.get(option);
    }

    <T> T get(Option<T> option, T otherwise) {
        return requireNonNullElse(get(option), otherwise);
    }

    <T> T required(Option<T> option) {
        T value = get(option);
        if (value == null) {
            throw wrong(option + " is required.");
        }
        return value;
    }

    @Nullable
    String oneOf(Option<String> option, List<String> choices) {
        String value = get(option);
        if (value != null && !choices.contains(value)) {
            throw wrong(option + " is " + Printable.quoted(value) + ", but must be one of " + String.join(", ", choices)
                    + ".");
        }
        return value;
    }

    @Nullable
    String url(Option<String> option) {
        return get(option) == null ? null : requiredUrl(option);
    }

    String requiredUrl(Option<String> option) {
        String url = required(option);
        if (!Url.isSecure(url)) {
            throw wrong(option + " must be an HTTPS URL, or an HTTP URL on localhost, but is " + Printable.quoted(url)
                    + ".");
        }
        return url;
    }

    /** A list that limits who may sign in, in lower case. It is empty only if it is not set. */
    Set<String> restriction(Option<List<String>> option, Trait needed) {
        List<String> values = get(option);
        if (values == null) {
            return Set.of();
        }
        requireTrait(option, needed);
        if (values.isEmpty()) {
            throw wrong(option + " is empty, so it would let nobody in.");
        }
        return values.stream()
                .map(value -> value.strip().toLowerCase(Locale.ROOT))
                .collect(Collectors.toUnmodifiableSet());
    }

    /** Refuses an option that would have no effect with this profile. */
    void requireTrait(Option<?> option, Trait needed) {
        if (!profile.has(needed)) {
            throw wrong(option + " needs the profile " + Profiles.having(needed) + ", and the profile is "
                    + settings.profile() + ".");
        }
    }

    ConfigurationException wrong(String problem) {
        return new ConfigurationException("Provider " + settings.name() + ": " + problem);
    }
}
