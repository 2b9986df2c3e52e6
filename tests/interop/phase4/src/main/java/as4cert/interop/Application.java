package as4cert.interop;

import com.helger.collection.commons.ICommonsList;
import com.helger.http.header.HttpHeaderMap;
import com.helger.json.IJsonObject;
import com.helger.json.JsonArray;
import com.helger.json.JsonObject;
import com.helger.phase4.attachment.WSS4JAttachment;
import com.helger.phase4.ebms3header.Ebms3SignalMessage;
import com.helger.phase4.ebms3header.Ebms3UserMessage;
import com.helger.phase4.error.AS4ErrorList;
import com.helger.phase4.incoming.IAS4IncomingMessageMetadata;
import com.helger.phase4.incoming.IAS4IncomingMessageState;
import com.helger.phase4.incoming.spi.AS4MessageProcessorResult;
import com.helger.phase4.incoming.spi.AS4SignalMessageProcessorResult;
import com.helger.phase4.incoming.spi.IAS4IncomingMessageProcessorSPI;
import com.helger.phase4.model.pmode.IPMode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.w3c.dom.Node;

/** The business application. It checks nothing, so that every refusal is phase4's own. */
record Application(Journal journal, Sender sender, Route route)
    implements IAS4IncomingMessageProcessorSPI {
  private static final Pattern FILE_NAME = Pattern.compile("filename=\"?([^\";]+)");

  @Override
  public AS4MessageProcessorResult processAS4UserMessage(
      IAS4IncomingMessageMetadata metadata,
      HttpHeaderMap headers,
      Ebms3UserMessage message,
      IPMode pmode,
      Node body,
      ICommonsList<WSS4JAttachment> attachments,
      IAS4IncomingMessageState state,
      AS4ErrorList errors) {
    var collaboration = message.getCollaborationInfo();
    if (!Bdew.PATH_SWITCH.equals(collaboration.getService().getValue())) {
      deliver(message, attachments == null ? List.of() : attachments);
    } else if (Bdew.REQUEST_SWITCH.equals(collaboration.getAction())) {
      var from = state.getInitiatorID();
      var partner = new Sender.Partner(from, Bdew.partyType(from), route.address(), null);
      sender.pathSwitch(partner, Bdew.CONFIRM_SWITCH);
    }
    return AS4MessageProcessorResult.createSuccess();
  }

  @Override
  public AS4SignalMessageProcessorResult processAS4SignalMessage(
      IAS4IncomingMessageMetadata metadata,
      HttpHeaderMap headers,
      Ebms3SignalMessage signal,
      IPMode pmode,
      IAS4IncomingMessageState state,
      AS4ErrorList errors) {
    signal.getError().forEach(error -> journal.error(state.getRefToMessageID(), error));
    return AS4SignalMessageProcessorResult.createSuccess();
  }

  @Override
  public void processAS4ResponseMessage(
      IAS4IncomingMessageMetadata metadata,
      IAS4IncomingMessageState state,
      String responseId,
      byte[] response,
      boolean available,
      AS4ErrorList errors) {
    errors.forEach(error -> journal.error(state.getMessageID(), error.getEbmsError()));
  }

  private void deliver(Ebms3UserMessage message, List<WSS4JAttachment> attachments) {
    var payloads = new JsonArray();
    attachments.forEach(attachment -> payloads.add(payload(attachment)));
    var delivery = new JsonObject().add("payloads", payloads);
    journal.delivery(message.getMessageInfo().getMessageId(), delivery);
  }

  private static IJsonObject payload(WSS4JAttachment attachment) {
    try (var content = attachment.getSourceStream()) {
      var encoded = Base64.getEncoder().encodeToString(content.readAllBytes());
      var disposition = attachment.getHeaders().getOrDefault("Content-Disposition", "");
      var name = FILE_NAME.matcher(disposition);
      return new JsonObject()
          .add("content", encoded)
          .add("file_name", name.find() ? name.group(1) : null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
