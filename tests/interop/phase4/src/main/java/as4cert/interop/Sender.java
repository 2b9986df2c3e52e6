package as4cert.interop;

import com.helger.phase4.CAS4;
import com.helger.phase4.attachment.AS4OutgoingAttachment;
import com.helger.phase4.model.MessageProperty;
import com.helger.phase4.model.message.MessageHelperMethods;
import com.helger.phase4.sender.AS4Sender;
import com.helger.phase4.sender.IAS4SignalMessageValidationResultHandler;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.slf4j.LoggerFactory;

/** Sends through phase4 in the background, and records the outcome that phase4 gives. */
final class Sender {
  record Partner(String id, String type, String url, X509Certificate encryptionCertificate) {}

  record Transfer(String id, CompletableFuture<Void> done) {}

  private final Executor background = Executors.newCachedThreadPool();
  private final Bdew profile;
  private final Keys keys;
  private final Journal journal;
  private final Tls tls;

  Sender(Bdew profile, Keys keys, Journal journal) throws GeneralSecurityException {
    this.profile = profile;
    this.keys = keys;
    this.journal = journal;
    this.tls = new Tls(keys);
  }

  Transfer test(Partner partner, AS4OutgoingAttachment payload) {
    return start(
        partner, CAS4.DEFAULT_SERVICE_URL, CAS4.DEFAULT_ACTION_URL, List.of(), List.of(payload));
  }

  Transfer pathSwitch(Partner partner, String action) {
    return start(partner, Bdew.PATH_SWITCH, action, List.of(), List.of());
  }

  /** Does not wait for the transfer. */
  Transfer start(
      Partner partner,
      String service,
      String action,
      List<MessageProperty> properties,
      List<AS4OutgoingAttachment> payloads) {
    var id = MessageHelperMethods.createRandomMessageID();
    var message =
        AS4Sender.builderUserMessage()
            .as4ProfileID(Bdew.PROFILE)
            .pmodeResolver(profile)
            .pmode(Bdew.pmode(profile.ownId, partner.id(), service, action))
            .httpClientFactory(tls.client(partner.url()))
            .endpointURL(partner.url())
            .cryptoFactorySign(keys.signing)
            .cryptoFactoryCrypt(keys.decryption)
            .withSigningParams(WsSecurity::signing)
            .withCryptParams(WsSecurity::encryption)
            .decryptRequestDataModifier(new WsSecurity())
            .receiverCertificate(partner.encryptionCertificate())
            .messageID(id)
            .conversationID("")
            .agreementRef(Bdew.AGREEMENT)
            .service(service)
            .action(action)
            .fromPartyID(profile.ownId)
            .fromPartyIDType(Bdew.partyType(profile.ownId))
            .fromRole(CAS4.DEFAULT_INITIATOR_URL)
            .toPartyID(partner.id())
            .toPartyIDType(partner.type())
            .toRole(CAS4.DEFAULT_RESPONDER_URL)
            .messageProperties(properties)
            .attachments(payloads);
    var done = CompletableFuture.runAsync(() -> send(journal, id, message), background);
    return new Transfer(id, done);
  }

  static void send(Journal journal, String id, AS4Sender.BuilderUserMessage message) {
    var problems = new Problems();
    var result =
        message
            .signalMsgValidationResultHdl(problems)
            .signalMsgConsumer(
                (signal, metadata, state) -> signal.getError().forEach(e -> journal.error(id, e)))
            .sendMessageAndCheckForReceipt(problems::onException);
    if (result.isSuccess() && problems.found.isEmpty()) {
      journal.receipt(id);
    } else if (journal.reports(id).isEmpty()) {
      journal.error(id, null, result + " " + problems.found);
    }
  }

  /** phase4 compares a receipt's digests with those sent, but only tells this listener. */
  private static final class Problems implements IAS4SignalMessageValidationResultHandler {
    final List<String> found = new ArrayList<>();

    void onException(Exception e) {
      LoggerFactory.getLogger(Sender.class).warn("phase4 gave up on a transfer", e);
      found.add(String.valueOf(e.getCause() == null ? e : e.getCause()));
    }

    @Override
    public void onSuccess() {}

    @Override
    public void onError(String problem) {
      found.add(problem);
    }

    @Override
    public void onNotApplicable() {
      found.add("phase4 found no non-repudiation information to compare");
    }
  }
}
