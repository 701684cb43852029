package dev.lintel.saml.internal;

import dev.lintel.Outcome;
import dev.lintel.internal.text.Parameters;
import dev.lintel.internal.text.Url;
import dev.lintel.internal.xml.Santuario;
import dev.lintel.metadata.internal.Binding;
import dev.lintel.metadata.internal.IdpMetadata;
import java.io.ByteArrayOutputStream;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** Signs a message and hands it to the browser, by HTTP-POST (Bindings 3.5.4) or HTTP-Redirect (Bindings 3.4.4). */
record Sender(Supplier<Signer> signer) {

    /** The endpoint with the preferred binding, or else with another that is usable. */
    static Optional<IdpMetadata.Endpoint> choose(
            Map<Binding, IdpMetadata.Endpoint> offered, Binding preferred, Set<Binding> usable) {
        return inOrder(preferred, usable)
                .flatMap(binding -> Stream.ofNullable(offered.get(binding)))
                .findFirst();
    }

    /** The usable bindings, the preferred one first. */
    static Stream<Binding> inOrder(Binding preferred, Set<Binding> usable) {
        return Stream.concat(Stream.of(preferred), Stream.of(Binding.values()))
                .distinct()
                .filter(usable::contains);
    }

    Outcome send(Element message, Binding binding, String url, @Nullable String relayState) {
        if (binding == Binding.POST) {
            signer.get().sign(message);
            return new Outcome.Form(url, fields(message, Santuario.serialize(message), relayState));
        }
        Map<String, String> fields = fields(message, deflate(Santuario.serialize(message)), relayState);
        fields.put(Received.SIG_ALG, signer.get().algorithm());
        // Only these parameters are signed, not those that the endpoint's own URL has.
        String signed = Parameters.encode(fields);
        String signature = signer.get().sign(signed, message.getOwnerDocument());
        return new Outcome.Redirect(
                Url.withQuery(url, signed + "&" + Parameters.encode(Map.of(Received.SIGNATURE, signature))));
    }

    private static Map<String, String> fields(Element message, byte[] encoded, @Nullable String relayState) {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put(Received.parameterFor(message), Base64.getEncoder().encodeToString(encoded));
        if (relayState != null) {
            fields.put(Received.RELAY_STATE, relayState);
        }
        return fields;
    }

    private static byte[] deflate(byte[] xml) {
        Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
        try {
            deflater.setInput(xml);
            deflater.finish();
            ByteArrayOutputStream deflated = new ByteArrayOutputStream();
            byte[] piece = new byte[1024];
            while (!deflater.finished()) {
                deflated.write(piece, 0, deflater.deflate(piece));
            }
            return deflated.toByteArray();
        } finally {
            deflater.end();
        }
    }
}
