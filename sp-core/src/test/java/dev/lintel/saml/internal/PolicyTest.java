package dev.lintel.saml.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.ConfigurationException;
import dev.lintel.internal.protocol.ProviderSettings;
import dev.lintel.internal.xml.SignatureStrength;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class PolicyTest {
    @Test
    void anAllowanceAdmitsItsOwnWeaknessAlone() {
        assertThat(allowing("sha1").weaknesses()).containsExactly(SignatureStrength.SHA1);
        assertThat(allowing("rsa-1024").weaknesses()).containsExactly(SignatureStrength.RSA_1024);
        assertThat(allowing("unsolicited").weaknesses()).isEmpty();
    }

    @Test
    void anUnknownAllowanceIsRefused() {
        assertThatThrownBy(() -> allowing("md5"))
                .isInstanceOf(ConfigurationException.class)
                .hasMessageContaining("md5");
    }

    private static Policy allowing(String allowance) {
        return Policy.of(
                new ProviderSettings("corp", "corp", "generic", List.of(), Set.of(allowance), Map.of(), false));
    }
}
