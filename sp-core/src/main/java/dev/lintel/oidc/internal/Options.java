package dev.lintel.oidc.internal;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Values of {@link Option}s: an operator's choices, or a profile's defaults. */
public final class Options {
    private final Map<Option<?>, Object> values = new LinkedHashMap<>();

    /** Text loses the white space around it, which comes along when a value is pasted or read from a file. */
    public <T> void set(Option<T> option, T value) {
        requireNonNull(value, option.name());
        values.put(option, value instanceof String text ? text.strip() : value);
    }

    @SuppressWarnings("unchecked") // set() takes only a value of the option's type.
    <T> @Nullable T get(Option<T> option) {
        return (T) values.get(option);
    }

    Optional<Option<?>> firstEmpty() {
        return values.keySet().stream()
                .filter(option -> "".equals(values.get(option)))
                .findFirst();
    }

    /** A copy in which the defaults fill what is not set here. */
    Options over(Options defaults) {
        Options merged = new Options();
        merged.values.putAll(defaults.values);
        merged.values.putAll(values);
        return merged;
    }
}
