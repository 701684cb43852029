package dev.lintel.internal.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.Outcome;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BoundaryTextTest {
    @Test
    void outsideTextCannotForgeALogLineOrSteerATerminal() {
        assertThat(Printable.quoted("a\" b=\\\r\n\u001b[2J\u202eé"))
                .isEqualTo("\"a\\\" b=\\\\\\u000d\\u000a\\u001b[2J\\u202eé\"");
        assertThat(Printable.of("a".repeat(100_000))).hasSize(603);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{\"secret\":1,\"secret\":2}", "{} secret", "{\"a\":secret}", "{\"a\":[1"})
    void jsonThatIsNotOneUnambiguousObjectIsRefusedWithoutBeingQuoted(String text) {
        assertThatThrownBy(() -> Json.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageNotContaining("secret");
    }

    @Test
    void jsonMayBeNestedToTheLimitAndNoDeeper() {
        String deepest = "{\"a\":" + "[".repeat(Json.MAX_DEPTH - 1) + "]".repeat(Json.MAX_DEPTH - 1) + "}";
        assertThat(Json.write(Json.parse(deepest))).isEqualTo(deepest);
        assertThatThrownBy(() -> Json.parse("{\"b\":" + deepest + "}")).hasMessageContaining("nested deeper");
    }

    @Test
    void aQueryGoesAfterAnExistingOneAndBeforeTheFragment() {
        assertThat(Url.withQuery("https://a.example/?p=1#f?g", "q=2")).isEqualTo("https://a.example/?p=1&q=2#f?g");
        assertThat(Url.withQuery("/a#f?g", "q=2")).isEqualTo("/a?q=2#f?g");
    }

    @Test
    void aParameterIsKeptAsItWasWritten() {
        Parameters parameters = Parameters.parse("a=%2f+&b");
        assertThat(parameters.raw("a")).isEqualTo("%2f+");
        assertThat(parameters.single("a")).isEqualTo("/ ");
        assertThat(parameters.single("b")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"%C3%A9t%C3%A9, été", "a%2B+b, a+ b", "%2541, %41", "x%0d%0ay%3D, 'x\r\ny='", "é, é"})
    void escapesAreDecodedOnceWhereverTheyStand(String written, String meant) {
        assertThat(Parameters.parse("a=" + written).single("a")).isEqualTo(meant);
    }

    @ParameterizedTest
    @ValueSource(strings = {"%", "x%4", "%41%", "%zz", "%%41", "%+1", "%-1"})
    void aBrokenEscapeIsRefused(String written) {
        assertThatThrownBy(() -> Parameters.parse("a=" + written).single("a"))
                .hasMessageContaining("broken percent escape");
    }

    @Test
    void theBareHandOffPageEscapesItsValues() {
        assertThat(new Outcome.Form("https://a.example/\"><b>", Map.of("a\"", "<i>")).html())
                .doesNotContain("<b>", "<i>", "a\"\"");
    }
}
