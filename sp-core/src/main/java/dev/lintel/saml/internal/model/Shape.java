package dev.lintel.saml.internal.model;

import dev.lintel.internal.xml.Elements;
import dev.lintel.internal.xml.XmlException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.w3c.dom.Element;

/**
 * Refuses what OpenSAML 4 would misread: it keeps the last of a repeated element and the last piece of a split text,
 * and its time grows with the square of the number of children.
 */
final class Shape {
    /** Attributes never pass through here, so this is far more than a real message needs. */
    private static final int MAX_CHILDREN = 256;

    private static final Set<String> TEXT_ONLY = Set.of("Issuer", "Audience", "AuthnContextClassRef", "StatusMessage");
    private static final Set<String> SINGLE = Set.of(
            "StatusCode",
            "StatusMessage",
            "StatusDetail",
            "NameID",
            "SubjectConfirmationData",
            "SubjectLocality",
            "AuthnContext",
            "AuthnContextClassRef");

    private Shape() {}

    static void require(Element element) {
        List<Element> children = Elements.children(element);
        if (children.size() > MAX_CHILDREN) {
            throw new XmlException(XmlException.Kind.TOO_MANY_NODES, "more than " + MAX_CHILDREN + " elements in one");
        }
        if (!children.isEmpty() && isAmong(element, TEXT_ONLY)) {
            throw Values.malformed("an element inside " + element.getLocalName());
        }
        Set<String> seen = new HashSet<>();
        for (Element child : children) {
            if (isAmong(child, SINGLE) && !seen.add(child.getLocalName())) {
                throw Values.malformed("more than one " + child.getLocalName());
            }
            require(child);
        }
    }

    private static boolean isAmong(Element element, Set<String> names) {
        String namespace = element.getNamespaceURI();
        return names.contains(element.getLocalName())
                && (Namespaces.ASSERTION.equals(namespace) || Namespaces.PROTOCOL.equals(namespace));
    }
}
