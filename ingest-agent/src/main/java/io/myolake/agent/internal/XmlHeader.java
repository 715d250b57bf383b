package io.myolake.agent.internal;

import io.myolake.agent.format.Channel;
import io.myolake.agent.format.Modalities;
import io.myolake.schemas.Modality;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The XML by which Lab Streaming Layer describes a stream, live and in its files. */
public final class XmlHeader {
  private XmlHeader() {}

  /** Reads a header. Declarations of entities are refused, so that it cannot name other files. */
  public static Element parse(String xml) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "100");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return builder.parse(new InputSource(new StringReader(xml.trim()))).getDocumentElement();
    } catch (ParserConfigurationException | SAXException e) {
      throw new IOException("a header is not XML: " + e.getMessage(), e);
    }
  }

  /** The text of an element's child; empty if either is absent. */
  public static String text(@Nullable Element parent, String child) {
    for (Node node = parent == null ? null : parent.getFirstChild();
        node != null;
        node = node.getNextSibling()) {
      if (node.getNodeName().equals(child)) {
        return node.getTextContent().strip();
      }
    }
    return "";
  }

  /** The channels that a stream's element describes, in a group. */
  public static List<Channel> channels(Element info, int count, double rate, String group) {
    NodeList described = info.getElementsByTagName("channel");
    return IntStream.range(0, count)
        .mapToObj(
            i -> {
              Element channel = described.getLength() == count ? (Element) described.item(i) : null;
              return Channel.of(i, text(channel, "label"), rate, text(channel, "unit"))
                  .described(text(channel, "type"))
                  .described(text(info, "type"))
                  .in(group);
            })
        .toList();
  }

  /** Whether a stream of numbers without a rate is a signal all the same, and no markers. */
  public static boolean isSignal(Element info) {
    Modality modality = Modalities.of(text(info, "type"), "");
    return modality != null && modality != Modality.OTHER;
  }
}
