package dev.lintel.saml.internal;

import static org.apache.xml.security.utils.EncryptionConstants.EncryptionSpecNS;
import static org.apache.xml.security.utils.EncryptionConstants.MGF1_SHA1;
import static org.apache.xml.security.utils.EncryptionConstants.MGF1_SHA224;
import static org.apache.xml.security.utils.EncryptionConstants.MGF1_SHA256;
import static org.apache.xml.security.utils.EncryptionConstants.MGF1_SHA384;
import static org.apache.xml.security.utils.EncryptionConstants.MGF1_SHA512;

import dev.lintel.internal.xml.Elements;
import dev.lintel.internal.xml.EnvelopedSignature;
import dev.lintel.internal.xml.SignatureStrength;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.xml.security.encryption.XMLCipher;
import org.w3c.dom.Element;

/**
 * An EncryptedAssertion, EncryptedID or EncryptedAttribute whose form and algorithms are acceptable (Core 2.2.4). All of
 * that is judged from what anyone can see, before a private key is used.
 *
 * @param keys the EncryptedKey elements under RSA-OAEP, from inside the data's KeyInfo or beside the data
 */
record Encrypted(Element wrapper, Element data, String cipher, List<Element> keys) {
    private static final int MAX_KEYS = 4;

    private static final Set<String> GCM = Set.of(XMLCipher.AES_128_GCM, XMLCipher.AES_192_GCM, XMLCipher.AES_256_GCM);
    private static final Set<String> CBC = Set.of(XMLCipher.AES_128, XMLCipher.AES_192, XMLCipher.AES_256);
    private static final Set<String> OAEP = Set.of(XMLCipher.RSA_OAEP, XMLCipher.RSA_OAEP_11);
    private static final Set<String> MASKS = Set.of(MGF1_SHA1, MGF1_SHA224, MGF1_SHA256, MGF1_SHA384, MGF1_SHA512);

    /** What our metadata asks for, the best first. */
    static final List<String> PREFERRED = List.of(
            XMLCipher.AES_256_GCM, XMLCipher.AES_128_GCM, XMLCipher.AES_256, XMLCipher.AES_128, XMLCipher.RSA_OAEP);

    static Encrypted of(Element wrapper) {
        // Santuario would fetch a reference and run transforms before anything is authenticated.
        for (String forbidden : List.of("CipherReference", "Transforms")) {
            if (count(wrapper, forbidden) > 0) {
                throw SamlReasons.ENCRYPTION_FORM.fault("ciphertext within the message", forbidden);
            }
        }
        if (count(wrapper, "EncryptedKey") > MAX_KEYS) {
            throw SamlReasons.ENCRYPTION_FORM.fault(
                    "at most " + MAX_KEYS + " EncryptedKey elements", count(wrapper, "EncryptedKey"));
        }
        Element data = part(wrapper, "EncryptedData");
        Element method = part(data, "EncryptionMethod");
        // Santuario obeys the first EncryptionMethod at any depth, so that must be the one that is judged here.
        if (!method.isSameNode(Elements.children(data).get(0))) {
            throw SamlReasons.ENCRYPTION_FORM.fault(
                    "EncryptionMethod first in EncryptedData", "another element before it");
        }
        String cipher = method.getAttribute("Algorithm");
        if (!GCM.contains(cipher) && !CBC.contains(cipher)) {
            throw SamlReasons.ENCRYPTION_ALGORITHM.fault("AES-GCM or AES-CBC", cipher);
        }
        return new Encrypted(wrapper, data, cipher, keys(wrapper, data));
    }

    static Element part(Element parent, String name) {
        List<Element> parts = Elements.children(parent, EncryptionSpecNS, name);
        if (parts.size() != 1) {
            throw SamlReasons.ENCRYPTION_FORM.fault("one " + name + " in " + parent.getLocalName(), parts.size());
        }
        return parts.get(0);
    }

    static String transportOf(Element key) {
        return part(key, "EncryptionMethod").getAttribute("Algorithm");
    }

    /** Whether a changed ciphertext may decrypt to changed plaintext. */
    boolean isMalleable() {
        return CBC.contains(cipher);
    }

    /** Each key is tried, so a RetrievalMethod that points to one of them need not be followed. */
    private static List<Element> keys(Element wrapper, Element data) {
        List<Element> all = Stream.concat(
                        Elements.children(data, EnvelopedSignature.NAMESPACE, "KeyInfo").stream(), Stream.of(wrapper))
                .flatMap(parent -> Elements.children(parent, EncryptionSpecNS, "EncryptedKey").stream())
                .toList();
        if (all.isEmpty()) {
            throw SamlReasons.ENCRYPTION_FORM.fault("an EncryptedKey", "none");
        }
        List<Element> usable =
                all.stream().filter(key -> OAEP.contains(transportOf(key))).toList();
        if (usable.isEmpty()) {
            String transport = transportOf(all.get(0));
            throw (transport.equals(XMLCipher.RSA_v1dot5) ? SamlReasons.RSA_1_5 : SamlReasons.ENCRYPTION_ALGORITHM)
                    .fault("RSA-OAEP", transport);
        }
        usable.forEach(key -> requireSoundHashes(part(key, "EncryptionMethod")));
        return usable;
    }

    /** SHA-1 is sound inside OAEP (IIP-ALG06). Santuario would also take MD5, and SHA-1 for a mask unknown to it. */
    private static void requireSoundHashes(Element method) {
        for (Element parameter : Elements.children(method)) {
            String algorithm = parameter.getAttribute("Algorithm");
            boolean sound = switch (parameter.getLocalName()) {
                case "DigestMethod" -> SignatureStrength.ofDigest(algorithm) != SignatureStrength.REFUSED;
                case "MGF" -> MASKS.contains(algorithm);
                default -> true;
            };
            if (!sound) {
                throw SamlReasons.ENCRYPTION_ALGORITHM.fault("RSA-OAEP with SHA-1, SHA-256 or stronger", algorithm);
            }
        }
    }

    private static int count(Element ancestor, String name) {
        return ancestor.getElementsByTagNameNS("*", name).getLength();
    }
}
