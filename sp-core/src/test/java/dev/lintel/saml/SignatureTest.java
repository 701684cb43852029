package dev.lintel.saml;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.lintel.testidp.Dom;
import dev.lintel.testidp.ResponseBuilder;
import dev.lintel.testidp.Signing;
import dev.lintel.testidp.TestKey;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.PublicKey;
import java.util.Base64;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.w3c.dom.Element;

class SignatureTest extends ApplicationTestBase {
    private static final String DS = "xmlns='http://www.w3.org/2000/09/xmldsig#'";

    static Stream<Arguments> valid() {
        return Stream.of(
                accepted("on the assertion", ResponseBuilder::signAssertion),
                accepted("on the Response", ResponseBuilder::signResponse),
                accepted("on both", ResponseBuilder::signBoth),
                accepted("without KeyInfo", r -> r.signature(Signing::withoutKeyInfo)),
                accepted(
                        "with SHA-512",
                        r -> r.signature(s -> s.algorithm(Signing.RSA_SHA512).digest(Signing.SHA512))),
                accepted(
                        "with RSA-PSS",
                        r -> r.signature(s -> s.algorithm("http://www.w3.org/2007/05/xmldsig-more#sha256-rsa-MGF1"))),
                accepted("with inclusive prefixes", r -> r.signature(s -> s.inclusivePrefixes("xs samlp"))),
                accepted(
                        "with the enveloped transform alone",
                        r -> r.signResponse().signature(s -> s.transforms(Signing.ENVELOPED))),
                accepted(
                        "with exclusive canonicalisation with comments",
                        r -> r.signature(s -> s.canonicalization(Signing.EXCLUSIVE_WITH_COMMENTS)
                                        .transforms(Signing.ENVELOPED, Signing.EXCLUSIVE_WITH_COMMENTS))
                                .beforeSigning(root -> Dom.first(root, "Subject")
                                        .appendChild(root.getOwnerDocument().createComment("note")))),
                accepted(
                        "out of schema order",
                        r -> r.signResponse().afterSigning(root -> root.appendChild(Dom.remove(root, "Signature")))),
                accepted(
                        "with a comment that splits the NameID",
                        r -> r.editText(xml -> xml.replace(">alice<", ">al<!---->ice<"))),
                accepted(
                        "with CDATA that splits the NameID",
                        r -> r.editText(xml -> xml.replace(">alice<", ">al<![CDATA[ice]]><"))));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("valid")
    void acceptsASignature(String what, UnaryOperator<ResponseBuilder> change) {
        assertAccepted(change.apply(app.answer()));
    }

    static Stream<Arguments> faults() {
        TestKey other = TestKey.rsa("other");
        return Stream.of(
                refused("no signature", "saml.unsigned", ResponseBuilder::unsigned),
                refused(
                        "a changed NameID",
                        "saml.signature-invalid",
                        r -> r.editText(xml -> xml.replace(">alice<", ">alicf<"))),
                refused(
                        "a changed NameID in a signed Response",
                        "saml.signature-invalid",
                        r -> r.signResponse().editText(xml -> xml.replace(">alice<", ">alicf<"))),
                refused(
                        "a changed digest",
                        "saml.signature-invalid",
                        r -> r.afterSigning(
                                root -> Dom.first(root, "DigestValue").setTextContent("AAAA"))),
                refused(
                        "an empty signature value",
                        "saml.signature-invalid",
                        r -> r.afterSigning(
                                root -> Dom.first(root, "SignatureValue").setTextContent(""))),
                refused(
                        "a key that only the message carries",
                        "saml.unknown-signing-key",
                        r -> r.signature(s -> s.key(other))),
                refused(
                        "a key of another kind",
                        "saml.unknown-signing-key",
                        r -> r.signature(s -> s.key(TestKey.ec("other")))),
                refused(
                        "a bad Response signature beside a good one",
                        "saml.unknown-signing-key",
                        r -> r.signBoth().responseSignature(s -> s.key(other))),
                refused(
                        "a bad assertion signature beside a good one",
                        "saml.unknown-signing-key",
                        r -> r.signBoth().assertionSignature(s -> s.key(other))),
                refused("RSA-SHA1", "saml.sha1", r -> r.signature(s -> s.algorithm(Signing.RSA_SHA1))),
                refused("a SHA-1 digest", "saml.sha1", r -> r.signature(s -> s.digest(Signing.SHA1))));
    }

    static Stream<Arguments> forms() {
        return Stream.of(
                refused(
                        "an empty reference",
                        "saml.signature-form",
                        r -> r.signResponse().signature(s -> s.references(""))),
                refused(
                        "two references",
                        "saml.signature-form",
                        r -> r.assertionId("_a").signature(s -> s.references("#_a", "#_a"))),
                refused(
                        "a Response signature over the assertion",
                        "saml.signature-form",
                        r -> r.assertionId("_a").signResponse().signature(s -> s.references("#_a"))),
                refused(
                        "an XPath transform",
                        "saml.signature-form",
                        r -> r.signature(s -> s.transforms(Signing.ENVELOPED, Signing.XPATH))),
                refused(
                        "an Object",
                        "saml.signature-form",
                        r -> r.afterSigning(root -> Dom.append(Dom.first(root, "Signature"), "<Object " + DS + "/>"))),
                refused(
                        "two signatures on one element",
                        "saml.malformed",
                        r -> r.afterSigning(root -> Dom.duplicate(root, "Signature"))),
                refused(
                        "a signed assertion hidden behind an unsigned one",
                        "saml.unsigned",
                        r -> r.afterSigning(SignatureTest::wrap)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"faults", "forms"})
    void refuses(String what, String code, UnaryOperator<ResponseBuilder> change) {
        assertRefused(code, change.apply(app.answer()));
    }

    @Test
    void sha1PassesWithItsAllowance() {
        app.with(provider -> provider.allow("sha1"));
        assertAccepted(app.answer().signature(s -> s.algorithm(Signing.RSA_SHA1).digest(Signing.SHA1)));
    }

    @Test
    void noAllowanceAdmitsHmacOrMd5() {
        app.with(provider -> provider.allow("sha1", "rsa-1024"));
        PublicKey known = app.idp.key().certificate().getPublicKey();
        assertRefused("saml.signature-algorithm", app.answer().signature(s -> s.hmac(known.getEncoded())));
        assertRefused("saml.signature-algorithm", app.answer().signature(s -> s.algorithm(Signing.RSA_MD5)));
        assertRefused("saml.signature-algorithm", app.answer().signature(s -> s.digest(Signing.MD5)));
    }

    @Test
    void aShortKeyIsRefusedEvenWhereSha1IsAllowed() {
        TestKey weak = TestKey.rsa("weak", 1024);
        app.with(provider -> provider.allow("sha1")).trusting(app.idp.metadata().signingKeys(app.idp.key(), weak));
        assertRefused("saml.rsa-1024", app.answer().signature(s -> s.key(weak)));
        assertAccepted(app.answer());
    }

    @Test
    void theAllowanceForShortKeysEndsAt1024Bits() {
        TestKey weak = TestKey.rsa("weak", 1024);
        TestKey tiny = TestKey.rsa("tiny", 768);
        app.with(provider -> provider.allow("rsa-1024"))
                .trusting(app.idp.metadata().signingKeys(tiny, weak));
        assertAccepted(app.answer().signature(s -> s.key(weak)));
        assertRefused("saml.signature-algorithm", app.answer().signature(s -> s.key(tiny)));
    }

    @Test
    void eachSigningKeyInTheMetadataIsTried() {
        app.trusting(app.idp.metadata().signingKeys(TestKey.rsa("other"), TestKey.ec("idp"), app.idp.key()));
        assertAccepted(app.answer().signature(Signing::withoutKeyInfo));
        assertAccepted(app.answer().signature(s -> s.key(TestKey.ec("idp"))));
    }

    @Test
    void aKeyForEncryptionVerifiesNothing() {
        app.trusting(app.idp.metadata().addKey("encryption", TestKey.rsa("other")));
        assertRefused("saml.unknown-signing-key", app.answer().signature(s -> s.key(TestKey.rsa("other"))));
    }

    @Test
    void noAddressInAMessageIsCalled() throws IOException {
        AtomicInteger calls = new AtomicInteger();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
        server.createContext("/", exchange -> {
            calls.incrementAndGet();
            exchange.sendResponseHeaders(404, -1);
            exchange.close();
        });
        server.start();
        String uri = " URI='http://127.0.0.1:" + server.getAddress().getPort() + "/key'/>";
        Consumer<Element> pointAway = root -> Dom.all(root, "KeyInfo").forEach(info -> {
            Dom.append(info, "<RetrievalMethod " + DS + uri);
            Dom.append(info, "<KeyInfoReference xmlns='http://www.w3.org/2009/xmldsig11#'" + uri);
        });
        try {
            assertAccepted(app.answer().afterSigning(pointAway));
            assertAccepted(app.answer().encryptAssertion().afterEncrypting(pointAway));
            assertRefused(
                    "saml.unknown-signing-key",
                    app.answer().signature(s -> s.key(TestKey.rsa("other"))).afterSigning(pointAway));
        } finally {
            server.stop(0);
        }
        assertThat(calls).hasValue(0);
    }

    @Test
    void anEcdsaSignatureOfZerosVerifiesNothing() {
        TestKey key = TestKey.ec("idp");
        app.trusting(app.idp.metadata().signingKeys(key));
        String zeros = Base64.getEncoder().encodeToString(new byte[64]);
        assertRefused(
                "saml.signature-invalid",
                app.answer()
                        .signature(s -> s.key(key))
                        .afterSigning(root -> Dom.first(root, "SignatureValue").setTextContent(zeros)));
    }

    private static void wrap(Element root) {
        Element signed = Dom.first(root, "Assertion");
        Element forged = Dom.duplicate(root, "Assertion");
        forged.setAttribute("ID", "_forged");
        Dom.remove(forged, "Signature");
        Dom.first(forged, "NameID").setTextContent("mallory");
        Dom.append(root, "<Extensions xmlns='urn:oasis:names:tc:SAML:2.0:protocol'/>")
                .appendChild(signed);
    }
}
