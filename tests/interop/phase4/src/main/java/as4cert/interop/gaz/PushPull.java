package as4cert.interop.gaz;

import as4cert.interop.ClientKeys;
import com.helger.json.IJsonObject;
import com.helger.json.JsonArray;
import com.helger.json.JsonObject;
import com.helger.phase4.attachment.AS4OutgoingAttachment;
import com.helger.phase4.ebms3header.Ebms3UserMessage;
import com.helger.phase4.incoming.IAS4IncomingMessageState;
import com.helger.phase4.sender.AS4Sender;
import com.helger.servlet.mock.MockServletContext;
import com.helger.web.scope.mgr.WebScopeManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;

/**
 * phase4 as a client of the MeasurementAPI: it pushes one request and pulls twice. Arguments:
 * certificate folder, server URL, own EIC, server EIC, request file. Prints what it saw as JSON.
 */
public final class PushPull {
  private static final String MESSAGE_ID = "request-1@phase4.example.com";

  private final ClientKeys keys;
  private final Agreement agreement;
  private final String url;

  private PushPull(ClientKeys keys, Agreement agreement, String url) {
    this.keys = keys;
    this.agreement = agreement;
    this.url = url;
  }

  public static void main(String[] args) throws Exception {
    // phase4 keeps its managers in a servlet application's global scope.
    WebScopeManager.onGlobalBegin(MockServletContext.create());
    var keys = new ClientKeys(Path.of(args[0]));
    var client = new PushPull(keys, new Agreement(args[2], args[3]), args[1]);
    var seen =
        new JsonObject()
            .add("push", client.push(args[2], args[3], Files.readAllBytes(Path.of(args[4]))))
            .add("first_pull", client.pull())
            .add("second_pull", client.pull());
    System.out.println(seen.getAsJsonString());
    System.exit(0);
  }

  private IJsonObject push(String from, String to, byte[] request) throws Exception {
    var seen = new JsonObject().add("message_id", MESSAGE_ID);
    AS4Sender.builderUserMessage()
        .as4ProfileID(Agreement.PROFILE)
        .pmodeResolver(agreement)
        .pmode(agreement.pmode)
        .httpClientFactory(keys.anonymousTls())
        .endpointURL(url)
        .cryptoFactorySign(keys.signing)
        .cryptoFactoryCrypt(keys.decryption)
        .receiverCertificate(keys.serverEncryption)
        .messageID(MESSAGE_ID)
        .agreementRef(Agreement.REF)
        .service(Agreement.SERVICE)
        .action(Agreement.ACTION)
        .fromPartyID(from)
        .fromPartyIDType("EIC")
        .fromRole(Agreement.FROM)
        .toPartyID(to)
        .toPartyIDType("EIC")
        .toRole(Agreement.TO)
        .payload(
            AS4OutgoingAttachment.builder()
                .data(request)
                .contentID("measurementDataRequest")
                .mimeTypeXML()
                .charset(StandardCharsets.UTF_8)
                .compressionGZIP())
        .rawResponseConsumer(
            sent -> seen.add("status", sent.getResponseStatusLine().getStatusCode()))
        .sendMessage();
    return seen;
  }

  private IJsonObject pull() throws Exception {
    var seen = new JsonObject();
    AS4Sender.builderPullRequest()
        .as4ProfileID(Agreement.PROFILE)
        .pmodeResolver(agreement)
        .pmode(agreement.pmode)
        .useLeg1(false)
        .httpClientFactory(keys.anonymousTls())
        .endpointURL(url)
        .cryptoFactorySign(keys.signing)
        .cryptoFactoryCrypt(keys.decryption)
        .mpc(Agreement.CHANNEL)
        .userMsgConsumer((message, metadata, state) -> describe(message, state, seen))
        .signalMsgConsumer(
            (signal, metadata, state) -> {
              var errors = new JsonArray();
              signal.getError().forEach(e -> errors.add(e.getErrorCode() + " " + e.getSeverity()));
              seen.add("errors", errors);
            })
        .sendMessage();
    return seen;
  }

  private static void describe(
      Ebms3UserMessage message, IAS4IncomingMessageState state, IJsonObject seen) {
    var parts = new JsonObject();
    for (var attachment : state.getDecryptedAttachments()) {
      try (var content = attachment.getSourceStream()) {
        parts.add(attachment.getId(), Base64.getEncoder().encodeToString(content.readAllBytes()));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    seen.add("refers_to", message.getMessageInfo().getRefToMessageId())
        .add("signature_checked", state.isSoapSignatureChecked())
        .add("decrypted", state.isSoapDecrypted())
        .add("parts", parts);
  }
}
