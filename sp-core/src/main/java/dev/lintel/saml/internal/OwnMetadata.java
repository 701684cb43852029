package dev.lintel.saml.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.internal.xml.Santuario;
import dev.lintel.saml.internal.model.MetadataWriter;
import java.util.Optional;
import org.w3c.dom.Element;

/** What we publish of ourselves (saml2int SDP-SP38, SP39). */
final class OwnMetadata {
    private OwnMetadata() {}

    static String of(Parties parties) {
        SamlSettings settings = parties.settings;
        MetadataWriter writer = new MetadataWriter(parties.entityId, parties.acsUrl());
        parties.context.keys().signingCertificates().forEach(writer::signingKey);
        if (settings.encryption()) {
            writer.encryptionKey(parties.context.keys().encryptionCertificate(), Encrypted.PREFERRED);
        }
        Sender.inOrder(settings.binding(), parties.policy.profile().oddities().logoutBindings())
                .forEach(binding -> writer.logout(binding, parties.sloUrl()));
        Optional.ofNullable(settings.nameIdFormat()).ifPresent(writer::nameIdFormat);
        Optional.ofNullable(settings.contact()).ifPresent(writer::contact);
        Element root = writer.write();
        if (settings.signMetadata()) {
            parties.sender.signer().get().sign(root);
        }
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + new String(Santuario.serialize(root), UTF_8) + "\n";
    }
}
