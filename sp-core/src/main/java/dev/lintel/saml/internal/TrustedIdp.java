package dev.lintel.saml.internal;

import com.google.common.base.Suppliers;
import dev.lintel.internal.crypto.NativeCrypto;
import dev.lintel.internal.xml.Santuario;
import dev.lintel.keys.internal.Certificates;
import dev.lintel.metadata.internal.IdpMetadata;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.w3c.dom.Document;

/** A provider's metadata, with its signing keys ready for use. No other key is ever tried. */
final class TrustedIdp {
    private final IdpMetadata metadata;
    private final Supplier<List<SigningKey>> keys;
    private final Function<IdpMetadata, Optional<TrustedIdp>> successor;

    /** A certificate from the metadata, and its key in the form that verifies fastest. */
    record SigningKey(X509Certificate certificate, PublicKey key) {
        @Override
        public String toString() {
            return describe(certificate);
        }
    }

    /** The successor is asked for newer metadata with other keys when none of these fits. */
    TrustedIdp(IdpMetadata metadata, Function<IdpMetadata, Optional<TrustedIdp>> successor) {
        this.metadata = metadata;
        this.successor = successor;
        this.keys = Suppliers.memoize(() -> metadata.signingCertificates().stream()
                .map(each -> new SigningKey(each, NativeCrypto.translate(each.getPublicKey())))
                .toList());
    }

    static String describe(X509Certificate certificate) {
        return certificate.getSubjectX500Principal() + " (SHA-256 " + Certificates.fingerprint(certificate) + ")";
    }

    IdpMetadata metadata() {
        return metadata;
    }

    List<SigningKey> keys() {
        return keys.get();
    }

    /** The key that made this signature. The document is only for {@link Santuario#verifies}. */
    Optional<SigningKey> signerOf(byte[] signed, String algorithm, byte[] signature, Document any) {
        Function<TrustedIdp, Optional<SigningKey>> search = idp -> idp.keys().stream()
                .filter(each -> Santuario.verifies(each.key(), signed, algorithm, signature, any))
                .findFirst();
        return search.apply(this).or(() -> successor.apply(metadata).flatMap(search));
    }
}
