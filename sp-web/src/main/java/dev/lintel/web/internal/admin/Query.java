package dev.lintel.web.internal.admin;

import static java.util.Objects.requireNonNull;

import dev.lintel.internal.text.Parameters;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An admin request's parameters. None is ever ignored, since a filter that went unread would widen a revocation. */
final class Query {
    private static final int DEFAULT_LIMIT = 100;

    private final Map<String, String> values = new HashMap<>();

    Query(String encoded, String... known) {
        try {
            Parameters parameters = Parameters.parse(encoded);
            for (String name : parameters.names()) {
                if (!List.of(known).contains(name)) {
                    // Not quoted: it may be a token that was put in the wrong place.
                    throw wrong("A parameter is unknown. This takes " + String.join(", ", known) + ".");
                }
                String value = requireNonNull(parameters.single(name));
                if (value.isEmpty()) {
                    throw wrong("The parameter " + name + " is empty.");
                }
                values.put(name, value);
            }
        } catch (IllegalArgumentException e) {
            throw wrong("The query has " + e.getMessage() + ".");
        }
    }

    @Nullable
    String get(String name) {
        return values.get(name);
    }

    /** All but the limit. */
    Map<String, String> filters() {
        Map<String, String> filters = new HashMap<>(values);
        filters.remove("limit");
        return filters;
    }

    int limit() {
        String limit = values.getOrDefault("limit", String.valueOf(DEFAULT_LIMIT));
        if (!limit.matches("[1-9][0-9]{0,8}") || Integer.parseInt(limit) > Administration.MAX_LIMIT) {
            throw wrong("The limit must be from 1 to " + Administration.MAX_LIMIT + ".");
        }
        return Integer.parseInt(limit);
    }

    static AdminException wrong(String why) {
        return new AdminException(400, why);
    }
}
