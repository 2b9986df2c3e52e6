package as4cert.interop.csire;

import as4cert.interop.ClientKeys;
import as4cert.interop.PModes;
import com.helger.base.state.ETriState;
import com.helger.mime.CMimeType;
import com.helger.phase4.CAS4;
import com.helger.phase4.attachment.AS4OutgoingAttachment;
import com.helger.phase4.attachment.IAS4IncomingAttachmentFactory;
import com.helger.phase4.attachment.WSS4JAttachment;
import com.helger.phase4.client.AS4ClientUserMessage;
import com.helger.phase4.incoming.AS4IncomingHandler;
import com.helger.phase4.incoming.AS4IncomingMessageMetadata;
import com.helger.phase4.incoming.AS4IncomingProfileSelectorConstant;
import com.helger.phase4.incoming.AS4IncomingReceiverConfiguration;
import com.helger.phase4.incoming.IAS4IncomingMessageState;
import com.helger.phase4.incoming.crypto.AS4IncomingSecurityConfiguration;
import com.helger.phase4.messaging.http.BasicHttpPoster;
import com.helger.phase4.model.EMEP;
import com.helger.phase4.model.EMEPBinding;
import com.helger.phase4.model.pmode.PMode;
import com.helger.phase4.model.pmode.PModeParty;
import com.helger.phase4.model.pmode.leg.PModeLeg;
import com.helger.phase4.util.AS4ResourceHelper;
import com.helger.servlet.mock.MockServletContext;
import com.helger.web.scope.mgr.WebScopeManager;
import com.helger.xml.serialize.read.DOMReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.UUID;
import org.apache.hc.core5.http.HttpResponse;
import org.apache.hc.core5.http.io.entity.EntityUtils;
import org.w3c.dom.Element;

/**
 * A CSIRE participant on phase4. Arguments: certificate folder, hub URL, own party id, and a
 * business document. It sends, peeks and dequeues twice: with gzip attachments, then with payloads
 * in the SOAP body. Each call prints one line.
 */
public final class Participant {
  private static final String B2B = "urn:cms:b2b:v01";
  private static final String HUB = "19VPL-348177312M";
  private static final String PROFILE = "csire";

  private record Answer(String requestId, HttpResponse head, byte[] body) {}

  private final AS4ResourceHelper resources = new AS4ResourceHelper();
  private final ClientKeys keys;
  private final String url;
  private final String party;
  private String reference;

  private Participant(ClientKeys keys, String url, String party) {
    this.keys = keys;
    this.url = url;
    this.party = party;
  }

  public static void main(String[] args) throws Exception {
    WebScopeManager.onGlobalBegin(MockServletContext.create());
    PModes.registerProfile(PROFILE, (from, to) -> pmode(from, "SendMessage", "Secured"));
    var participant = new Participant(new ClientKeys(Path.of(args[0])), args[1], args[2]);
    var document = Files.readString(Path.of(args[3]));
    var container = "<b:MessageContainer><b:Payload>%s</b:Payload></b:MessageContainer>";
    for (boolean attached : new boolean[] {true, false}) {
      participant.push("SendMessage", container.formatted(document), attached);
      participant.peek(attached ? "Secured" : "SecuredBody");
      var number = "<b:DocumentReferenceNumber>%s</b:DocumentReferenceNumber>";
      participant.push("DequeueMessage", number.formatted(participant.reference), false);
    }
    System.exit(0);
  }

  /** TSSI tables 5 and 6, in phase4's own model. */
  private static PMode pmode(String party, String operation, String variant) {
    boolean peek = operation.equals("PeekMessage");
    return new PMode(
        UUID.randomUUID().toString(),
        new PModeParty(null, party, "SE", null, null),
        new PModeParty(null, HUB, "OIRE", null, null),
        "urn:pl:oire:as4:agreement:" + operation + ":" + variant,
        peek ? EMEP.TWO_WAY : EMEP.ONE_WAY,
        peek ? EMEPBinding.SYNC : EMEPBinding.PUSH,
        leg(peek ? "PeekMessage.request" : operation),
        peek ? leg("PeekMessage.reply") : null,
        null,
        null);
  }

  private static PModeLeg leg(String action) {
    return PModes.leg("MarketMessaging", action, CAS4.DEFAULT_MPC_ID, ETriState.FALSE);
  }

  private void push(String operation, String content, boolean attached) throws Exception {
    var variant = attached || operation.equals("DequeueMessage") ? "Secured" : "SecuredBody";
    var answer = call(pmode(party, operation, variant), operation, content, attached);
    var body = new String(answer.body(), StandardCharsets.UTF_8);
    System.out.println((operation + " " + answer.head().getCode() + " " + body).strip());
  }

  private void peek(String variant) throws Exception {
    var pmode = pmode(party, "PeekMessage", variant);
    var answer = call(pmode, "PeekMessage", "", false);
    AS4IncomingHandler.parseUserMessage(
        keys.signing,
        keys.decryption,
        (id, service, action, from, to, agreement, address) -> pmode,
        IAS4IncomingAttachmentFactory.DEFAULT_INSTANCE,
        new AS4IncomingProfileSelectorConstant(PROFILE),
        resources,
        pmode,
        Locale.ROOT,
        AS4IncomingMessageMetadata.createForResponse(answer.requestId()),
        answer.head(),
        answer.body(),
        null,
        AS4IncomingSecurityConfiguration.createDefaultInstance(),
        new AS4IncomingReceiverConfiguration(),
        (message, metadata, state) -> read(state));
  }

  private void read(IAS4IncomingMessageState state) {
    var root =
        state.hasDecryptedAttachments()
            ? DOMReader.readXMLDOM(state.getDecryptedAttachments().get(0).getSourceStream())
                .getDocumentElement()
            : (Element) state.getSoapBodyPayloadNode();
    reference = text(root, "DocumentReferenceNumber");
    System.out.printf(
        "PeekMessage signed=%b decrypted=%b gzip=%b answers=%s%n",
        state.isSoapSignatureChecked(),
        state.isSoapDecrypted(),
        state.hasCompressedAttachmentIDs(),
        text(root, "SenderMessageId"));
  }

  private static String text(Element root, String name) {
    return root.getElementsByTagNameNS("*", name).item(0).getTextContent();
  }

  private Answer call(PMode pmode, String operation, String content, boolean attached)
      throws Exception {
    var request = "<b:%1$sRequest xmlns:b=\"%2$s\">%3$s</b:%1$sRequest>";
    var payload = request.formatted(operation, B2B, content).getBytes(StandardCharsets.UTF_8);
    var id = UUID.randomUUID().toString();
    var client = new AS4ClientUserMessage(resources);
    client.setPMode(pmode, true);
    client.setMessageID(id).setConversationID(id);
    client.setCryptoFactorySign(keys.signing).setCryptoFactoryCrypt(keys.decryption);
    client.cryptParams().setCertificate(keys.serverEncryption);
    client.setHttpPoster(new BasicHttpPoster().setHttpClientFactory(keys.mutualTls()));
    if (attached) {
      var part =
          AS4OutgoingAttachment.builder()
              .data(payload)
              .mimeType(CMimeType.APPLICATION_XML)
              .compressionGZIP()
              .build();
      client.addAttachment(WSS4JAttachment.createOutgoingFileAttachment(part, resources));
    } else {
      client.setPayload(DOMReader.readXMLDOM(payload));
    }
    return client
        .sendMessageWithRetries(
            url,
            response -> new Answer(id, response, EntityUtils.toByteArray(response.getEntity())),
            null,
            null,
            null)
        .getResponseContent();
  }
}
