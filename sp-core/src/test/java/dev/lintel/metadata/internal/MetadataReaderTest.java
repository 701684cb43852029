package dev.lintel.metadata.internal;

import static dev.lintel.metadata.internal.Documents.ID;
import static dev.lintel.metadata.internal.Documents.KEY;
import static dev.lintel.metadata.internal.Documents.aggregate;
import static dev.lintel.metadata.internal.Documents.entity;
import static dev.lintel.metadata.internal.Documents.single;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.keys.internal.Certificates;
import dev.lintel.metadata.MetadataSource;
import dev.lintel.metadata.internal.IdpMetadata.Endpoint;
import dev.lintel.testidp.Dom;
import dev.lintel.testidp.SamlIdp;
import dev.lintel.testidp.TestClock;
import dev.lintel.testidp.TestKey;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetadataReaderTest {
    private static final TestKey OTHER = TestKey.rsa("other");

    private final TestClock clock = new TestClock(Instant.parse("2030-01-01T00:00:00Z"));
    private final SamlIdp idp = new SamlIdp(clock);

    @TempDir
    Path folder;

    @Test
    void readsWhatTheProviderSaysOfItself() throws IOException {
        IdpMetadata metadata = read(single().replace("<KeyDescriptor>", """
                        <Extensions xmlns:s='urn:mace:shibboleth:metadata:1.0'>
                          <unknown xmlns='urn:unknown'/><s:Scope> a.example </s:Scope><s:Scope regexp='true'>.+\\.b\\.example</s:Scope>
                          <s:Scope regexp='true'>(</s:Scope>
                        </Extensions>
                        <SingleLogoutService Binding='%s' Location='https://idp.example/out' ResponseLocation='https://idp.example/done'/>
                        <KeyDescriptor>""".formatted(Binding.REDIRECT.uri())));

        String signOn = "https://idp.example/sso?a&b";
        assertThat(metadata.entityId()).isEqualTo(ID);
        assertThat(metadata.signOn().values()).containsExactly(new Endpoint(Binding.POST, signOn, signOn));
        assertThat(metadata.logout().values())
                .containsExactly(new Endpoint(Binding.REDIRECT, "https://idp.example/out", "https://idp.example/done"));
        assertThat(metadata.ignored()).singleElement().asString().contains("not a pattern");
        assertThat(Stream.of("A.example", "aXexample", "x.a.example", "x.b.example", "x.b.example.org")
                        .filter(scope -> metadata.scopes().stream().anyMatch(allowed -> allowed.matches(scope))))
                .containsExactly("A.example", "x.b.example");
    }

    @Test
    void trustsEveryKeyExceptThoseOnlyForEncryption() throws IOException {
        TestKey unmarked = TestKey.ec("sp");
        String xml = idp.metadata()
                .wsFederation()
                .signingKeys(OTHER, KEY)
                .addKey("encryption", TestKey.rsa("sp"))
                .addKey(null, unmarked)
                .xml();
        assertThat(read(xml).signingCertificates())
                .containsExactly(unmarked.certificate(), OTHER.certificate(), KEY.certificate());
    }

    @Test
    void theKeysOfOtherRolesDoNotCount() {
        assertRefused(
                idp.metadata()
                        .wsFederation()
                        .beforeSigning(root -> Dom.remove(Dom.first(root, "IDPSSODescriptor"), "KeyDescriptor"))
                        .xml(),
                "no signing certificate");
        assertRefused(idp.metadata().signingKeys().addKey("encryption", KEY).xml(), "no signing certificate");
    }

    @Test
    void theAuthorityInAChainIsNotTheProvider() throws Exception {
        X509Certificate leaf = Certificates.decode(new JcaX509v3CertificateBuilder(
                        OTHER.certificate(),
                        BigInteger.ONE,
                        new Date(0),
                        new Date(),
                        new X500Principal("CN=leaf"),
                        KEY.certificate().getPublicKey())
                .build(new JcaContentSignerBuilder("SHA256withRSA").build(OTHER.privateKey()))
                .getEncoded());
        String xml = single().replace(
                        Documents.keyDescriptor(KEY.certificate()), Documents.keyDescriptor(OTHER.certificate(), leaf));
        assertThat(read(xml).signingCertificates()).containsExactly(leaf);
    }

    @Test
    void anExpiredCertificateIsUsedWithAWarning() throws IOException {
        TestKey expired = KEY.validBetween(Instant.EPOCH, clock.instant());
        IdpMetadata metadata = read(idp.metadata().signingKeys(expired).xml());
        assertThat(metadata.signingCertificates()).containsExactly(expired.certificate());
        assertThat(metadata.warnings(clock.instant())).isEmpty();
        assertThat(metadata.warnings(clock.instant().plusSeconds(1)))
                .singleElement()
                .asString()
                .contains("expired on 2030-01-01");
    }

    @ParameterizedTest
    @ValueSource(strings = {"http://idp.example/sso", "javascript:alert(1)", "/sso", ""})
    void anEndpointThatIsNotHttpsIsLeftOut(String url) throws IOException {
        assertRefused(idp.at(ID, url, "https://idp.example/out").metadata().xml(), "not an HTTPS URL");
        IdpMetadata metadata =
                read(idp.at(ID, "https://idp.example/sso", url).metadata().xml());
        assertThat(metadata.logout()).isEmpty();
        assertThat(metadata.ignored()).isNotEmpty();
    }

    @Test
    void aResponseLocationMustBeHttpsToo() {
        assertRefused(
                single().replace(" Location=", " ResponseLocation='http://idp.example/' Location="),
                "not an HTTPS URL");
    }

    @ParameterizedTest
    @ValueSource(strings = {"<EntitiesDescriptor", "<EntityDescriptor", "<IDPSSODescriptor"})
    void validityEndsAtTheEarliestValidUntil(String element) throws IOException {
        String xml = aggregate("<EntitiesDescriptor  validUntil='2031-01-01T01:00:00+01:00' cacheDuration='P1M'>"
                        + entity(ID) + "</EntitiesDescriptor>")
                .replaceFirst(element, element + " validUntil='2030-01-01T00:00:01' cacheDuration='P0Y0M0DT2H'");
        assertThat(read(xml).cacheDuration()).hasHours(2);
        clock.advance(Duration.ofSeconds(1));
        assertRefused(xml, "expired on 2030-01-01T00:00:01Z");
    }

    @Test
    void anotherGroupsExpiryDoesNotCount() throws IOException {
        String expired =
                "<EntitiesDescriptor validUntil='2001-01-01T00:00:00Z'>" + entity("urn:old") + "</EntitiesDescriptor>";
        assertThat(read(aggregate(expired + entity(ID)), ID).validUntil()).isNull();
    }

    @Test
    void picksTheOnlyIdentityProviderOrTheOneNamed() throws IOException {
        String service = entity("urn:service").replace("IDPSSO", "SPSSO");
        assertThat(read(aggregate(service + entity(ID) + service)).entityId()).isEqualTo(ID);
        assertThat(read(aggregate(entity("urn:a") + entity(ID) + entity("urn:b")), ID)
                        .entityId())
                .isEqualTo(ID);
        assertRefused(aggregate(entity("urn:a") + entity(ID)), "several identity providers");
        assertRefused(aggregate(service + service), "none of its 2 entities");
        assertThatThrownBy(() -> read(aggregate(service + entity(ID)), "urn:service"))
                .hasMessageContaining("service provider");
    }

    @Test
    void theNamedEntityMustBeAMemberExactlyOnce() {
        assertThatThrownBy(() -> read(single(), ID + "/")).hasMessageContaining("only \"" + ID + '"');
        assertThatThrownBy(() -> read(aggregate(entity(ID) + entity(ID)), ID)).hasMessageContaining("twice");
        assertThatThrownBy(() -> read(aggregate("<Extensions>" + entity(ID) + "</Extensions>"), ID))
                .hasMessageContaining("no entity");
    }

    @Test
    void namesWhatWasSavedInPlaceOfMetadata() {
        assertRefused("<!DOCTYPE html>\n<html><body>Sign in<br></body></html>", "an HTML page");
        assertRefused("{\"issuer\": \"https://idp.example\"}", "it is JSON");
        assertRefused(KEY.certificatePem(), "a PEM certificate");
        assertRefused(" \n", "it is empty");
        assertRefused(
                "This XML file does not appear to have any style information.\n" + single(), "copied from a browser");
        assertRefused(single().replace("IDPSSO", "SPSSO"), "metadata of a service provider");
        assertRefused(single().replace("SAML:2.0:protocol", "SAML:1.1:protocol"), "no IDPSSODescriptor for SAML 2.0");
        assertRefused(idp.response().xml(), "its root element is");
        assertRefused(single().substring(0, 300), "not well-formed XML at line");
        assertRefused("<!DOCTYPE a>" + single(), "a DOCTYPE");
        assertRefused(single().replace(ID, ""), "no entityID");
        assertRefused(single().replace(">MII", ">AAA"), "X509Certificate is left out");
        assertRefused(single().replace(" entityID", " validUntil='soon' entityID"), "not a time");
        assertRefused(single().replace(" entityID", " cacheDuration='1h' entityID"), "not a duration");
    }

    @Test
    void anEntityIsLimitedInLengthButAnAggregateOfThemIsNot() throws IOException {
        String large =
                "<EntityDescriptor>" + " ".repeat(MetadataReader.MAX_ENTITY_CHARACTERS * 3 / 4) + "</EntityDescriptor>";
        assertThat(read(aggregate(large + large + entity(ID)), ID).entityId()).isEqualTo(ID);
        assertRefused(aggregate(large.replace(" ", "  ")), "an entity of more than");
    }

    @Test
    void aBrokenPatternAsTheOnlyScopeStillRestricts() throws IOException {
        IdpMetadata metadata = read(
                single().replace(
                                "<KeyDescriptor>",
                                "<Extensions><Scope xmlns='urn:mace:shibboleth:metadata:1.0' regexp='true'>*.example</Scope></Extensions><KeyDescriptor>"));
        assertThat(metadata.scopes()).singleElement().matches(scope -> !scope.matches("a.example"));
    }

    @Test
    void aFileThatIsTooLargeIsNotRead() throws IOException {
        Path file = Files.writeString(folder.resolve("idp.xml"), single());
        try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
            sparse.setLength(MetadataReader.MAX_BYTES + 1L);
        }
        assertThatThrownBy(() -> new MetadataReader(MetadataSource.file(file), Set.of(), clock).read(file))
                .hasMessageContaining("larger than");
    }

    @Test
    void metadataIsHeldToTheLimitsOfAMessage() {
        assertRefused(aggregate("<a>".repeat(64) + "</a>".repeat(64) + entity(ID)), "nested more than");
        assertRefused(single().replace("<KeyDescriptor>", "<?p?><KeyDescriptor>"), "processing instruction");
        assertRefused(
                single().replace("<KeyDescriptor>", "<a/>".repeat(50_000) + "<KeyDescriptor>"), "more than 50000");
    }

    @Test
    void anUnforeseenFailureCountsAsUnusableMetadata() throws IOException {
        Path file = Files.writeString(folder.resolve("idp.xml"), single());
        Clock overflowing = Clock.offset(clock, Duration.ofSeconds(Long.MAX_VALUE));
        assertThatThrownBy(() -> new MetadataReader(MetadataSource.file(file), Set.of(), overflowing).read(file))
                .isInstanceOf(MetadataException.class)
                .hasMessageContaining("reading it failed with");
    }

    private void assertRefused(String xml, String message) {
        assertThatThrownBy(() -> read(xml))
                .isInstanceOf(MetadataException.class)
                .hasMessageContainingAll("idp.xml", message);
    }

    private IdpMetadata read(String xml) throws IOException {
        return read(xml, null);
    }

    private IdpMetadata read(String xml, String entityId) throws IOException {
        Path file = Files.writeString(folder.resolve("idp.xml"), xml);
        MetadataSource source = MetadataSource.file(file);
        return new MetadataReader(entityId == null ? source : source.withEntityId(entityId), Set.of(), clock)
                .read(file);
    }
}
